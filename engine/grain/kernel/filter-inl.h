// Per-grain filters. A filter is a chain in time, so here the lanes of a vector are grains.
#if defined(QUERN_KERNEL_FILTER) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_FILTER
#undef QUERN_KERNEL_FILTER
#else
#define QUERN_KERNEL_FILTER
#endif

#include <algorithm>
#include <cmath>

#include "engine/grain/kernel/columns-inl.h"
#include "engine/grain/kernel/mix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

HWY_INLINE void silence(float* row) {
  generate(row, quantum_frames, [](V) HWY_ATTR { return all(0); });
}

/// Rows of FilterBatch::numbers.
enum Number { to_low, to_band, keep, from_band, low_state, band_state, per_section };
inline constexpr int lowpass_on = 4 * per_section;

/// One FilterSection for each lane. Only the state stays in registers: there is no room for more.
class Sections {
 public:
  HWY_INLINE Sections(FilterBatch& batch, int section, int lane)
      : numbers_(&batch.numbers[section * per_section][lane]),
        s_(number(low_state)),
        b_(number(band_state)) {}

  HWY_INLINE V lowpass(V x) {
    const V before = s_;
    update(x - s_);
    return before + s_;
  }

  HWY_INLINE V highpass(V x) {
    const V e = x - s_;
    const V y = e - number(from_band) * b_;
    update(e);
    return y;
  }

  /// A state that has died away becomes 0 before it can become denormal, and slow.
  HWY_INLINE void save() const {
    store(hn::IfThenElseZero(hn::Abs(s_) > all(1e-20), s_), numbers_ + low_state * widest_vector);
    store(hn::IfThenElseZero(hn::Abs(b_) > all(1e-24), b_), numbers_ + band_state * widest_vector);
  }

 private:
  [[nodiscard]] HWY_INLINE V number(int row) const { return load(numbers_ + row * widest_vector); }

  HWY_INLINE void update(V e) {
    s_ = (s_ + b_) + number(to_low) * e;
    b_ = number(keep) * b_ + number(to_band) * e;
  }

  float* numbers_;
  V s_, b_;
};

/// How many of a batch's voices have a low-pass.
enum class Lowpass { none, some, all };

/// Filters batch.frames. Each section has to wait for its own last frame, so all run in one loop.
/// The high-pass lags a few frames behind, so that it need not wait for the low-pass too.
template <Lowpass Low, bool High>
HWY_NOINLINE void run_sections(FilterBatch& batch, int lane) {
  Sections sections[4] = {{batch, 0, lane}, {batch, 1, lane}, {batch, 2, lane}, {batch, 3, lane}};
  const auto on = load(&batch.numbers[lowpass_on][lane]) != all(0);
  const auto low = [&](int n) HWY_ATTR {
    if constexpr (Low != Lowpass::none) {
      const V x = load(batch.frames + n * lanes);
      const V y = sections[1].lowpass(sections[0].lowpass(x));
      store(Low == Lowpass::all ? y : hn::IfThenElse(on, y, x), batch.frames + n * lanes);
    }
  };
  const auto high = [&](int n) HWY_ATTR {
    if constexpr (High) {
      const V x = load(batch.frames + n * lanes);
      store(sections[3].highpass(sections[2].highpass(x)), batch.frames + n * lanes);
    }
  };
  constexpr int lag = 6;
  HWY_UNROLL(1)
  for (int n = 0; n < lag; ++n) {
    low(n);
  }
  for (int n = lag; n < quantum_frames; ++n) {
    high(n - lag);
    low(n);
  }
  HWY_UNROLL(1)
  for (int n = quantum_frames - lag; n < quantum_frames; ++n) {
    high(n);
  }
  HWY_UNROLL(4)
  for (const Sections& section : sections) {
    section.save();
  }
}

inline void run_filters(FilterBatch& batch, std::span<Voice* const> voices) {
  std::size_t lowpasses = 0;
  bool highpass = false;
  for (const Voice* voice : voices) {
    lowpasses += voice->filter.lowpass ? 1 : 0;
    highpass = highpass || voice->filter.highpass;
  }
  const auto run = lowpasses == 0              ? run_sections<Lowpass::none, true>
                   : lowpasses < voices.size() ? run_sections<Lowpass::some, true>
                   : highpass                  ? run_sections<Lowpass::all, true>
                                               : run_sections<Lowpass::all, false>;
  // What an earlier batch left in a spare lane would die away into slow, denormal numbers.
  for (int spare = batch.row_count; spare % lanes != 0; ++spare) {
    silence(batch.rows[spare]);
  }
  for (int lane = 0; lane < batch.row_count; lane += lanes) {
    const auto places = [rows = &batch.rows[lane]](int frame) {
      return [=](int row) { return rows[row] + frame; };
    };
    for (int n = 0; n < quantum_frames; n += 4) {
      load_columns(places(n)).store_at(batch.frames + n * lanes);
    }
    run(batch, lane);
    for (int n = 0; n < quantum_frames; n += 4) {
      store_columns(Four::at(batch.frames + n * lanes), places(n));
    }
  }
}

inline bool has_died_away(const Row* rows, const Voice& voice) {
  const V audible = all(1e-6F / voice.filter.gain);
  for (int channel = 0; channel < voice.carrier.channels; ++channel) {
    for (int i = 0; i < quantum_frames; i += lanes) {
      if (!hn::AllFalse(floats, hn::Abs(load(rows[channel] + i)) > audible)) {
        return false;
      }
    }
  }
  return true;
}

/// Once its grain is over, a voice goes on until the filter is quiet or has rung too long.
inline void ring_out(Voice& voice, const Row* rows) {
  if (voice.done < voice.frames) {
    return;
  }
  voice.over = voice.filter.idle && has_died_away(rows, voice);
  voice.filter.idle = true;
  voice.filter.ring_frames -= quantum_frames;
  if (voice.filter.ring_frames <= 0) {
    voice.fade_out();
  }
}

/// Filters and mixes the voices that wait.
HWY_NOINLINE inline void flush(FilterBatch& batch, Workspace& work) {
  const auto voices = std::span(batch.voices).first(batch.voice_count);
  run_filters(batch, voices);
  int lane = 0;
  for (Voice* voice : voices) {
    Row* rows = &batch.rows[lane];
    for (int channel = 0; channel < voice->carrier.channels; ++channel, ++lane) {
      for (int section = 0; section < 4; ++section) {
        voice->filter.state[channel][2 * section] =
            batch.numbers[section * per_section + low_state][lane];
        voice->filter.state[channel][2 * section + 1] =
            batch.numbers[section * per_section + band_state][lane];
      }
    }
    ring_out(*voice, rows);
    mix(*voice, rows, voice->filter.gain, work, 0, quantum_frames);
  }
  batch.voice_count = 0;
  batch.row_count = 0;
}

/// Puts work.signal under its envelope in the batch, as `count` frames after the voice's wait.
HWY_NOINLINE inline void enqueue(Voice& voice, Workspace& work, int count) {
  FilterBatch& batch = work.batch;
  const Filter& filter = voice.filter;
  batch.voices[batch.voice_count++] = &voice;
  Row* rows = &batch.rows[batch.row_count];
  for (int channel = 0; count < quantum_frames && channel < voice.carrier.channels; ++channel) {
    silence(rows[channel]);
  }
  apply_envelope(voice, work, rows, voice.wait, count);
  for (int channel = 0; channel < voice.carrier.channels; ++channel) {
    const int lane = batch.row_count++;
    for (int section = 0; section < 4; ++section) {
      auto* numbers = batch.numbers + section * per_section;
      numbers[to_low][lane] = filter.sections[section].to_low;
      numbers[to_band][lane] = filter.sections[section].to_band;
      numbers[keep][lane] = filter.sections[section].keep;
      numbers[from_band][lane] = filter.sections[section].from_band;
      numbers[low_state][lane] = filter.state[channel][2 * section];
      numbers[band_state][lane] = filter.state[channel][2 * section + 1];
    }
    batch.numbers[lowpass_on][lane] = filter.lowpass ? 1 : 0;
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
