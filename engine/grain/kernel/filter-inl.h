// Per-grain filters. A filter is a chain in time, so here the lanes of a vector are grains.
#if defined(QUERN_KERNEL_FILTER) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_FILTER
#undef QUERN_KERNEL_FILTER
#else
#define QUERN_KERNEL_FILTER
#endif

#include <algorithm>
#include <cmath>

#include "engine/grain/kernel/mix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// Rows of FilterBatch::numbers.
enum Number { to_low, to_band, keep, from_band, low_state, band_state, per_section };
inline constexpr int lowpass_on = 4 * per_section;

/// One FilterSection for each lane.
class Sections {
 public:
  HWY_INLINE Sections(FilterBatch& batch, int section, int lane)
      : numbers_(&batch.numbers[section * per_section][lane]),
        to_low_(number(to_low)),
        to_band_(number(to_band)),
        keep_(number(keep)),
        from_band_(number(from_band)),
        s_(number(low_state)),
        b_(number(band_state)) {}

  HWY_INLINE V lowpass(V x) {
    const V before = s_;
    update(x - s_);
    return before + s_;
  }

  HWY_INLINE V highpass(V x) {
    const V e = x - s_;
    const V y = e - from_band_ * b_;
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
    s_ = (s_ + b_) + to_low_ * e;
    b_ = keep_ * b_ + to_band_ * e;
  }

  float* numbers_;
  V to_low_, to_band_, keep_, from_band_, s_, b_;
};

template <bool Low>
HWY_NOINLINE void run_pair(FilterBatch& batch, int lane) {
  Sections first(batch, Low ? 0 : 2, lane);
  Sections second(batch, Low ? 1 : 3, lane);
  const auto on = load(&batch.numbers[lowpass_on][lane]) != all(0);
  for (int n = 0; n < quantum_frames; ++n) {
    float* at = batch.interleaved + n * widest_vector + lane;
    const V x = load(at);
    store(Low ? hn::IfThenElse(on, second.lowpass(first.lowpass(x)), x)
              : second.highpass(first.highpass(x)),
          at);
  }
  first.save();
  second.save();
}

/// Between the batch's rows and its interleaved frames.
template <bool Inward>
HWY_NOINLINE void interleave(FilterBatch& batch) {
  constexpr int row_stride = sizeof(Row) / sizeof(float);
  constexpr int from_stride = Inward ? row_stride : widest_vector;
  constexpr int to_stride = Inward ? widest_vector : row_stride;
  for (int lane = 0; lane < batch.row_count; lane += 4) {
    for (int n = 0; n < quantum_frames; n += 4) {
      float* in_rows = batch.rows[lane] + n;
      float* in_frames = batch.interleaved + n * widest_vector + lane;
      const float* from = Inward ? in_rows : in_frames;
      float* to = Inward ? in_frames : in_rows;
      Q a = hn::Load(quad, from);
      Q b = hn::Load(quad, from + from_stride);
      Q c = hn::Load(quad, from + 2 * from_stride);
      Q d = hn::Load(quad, from + 3 * from_stride);
      transpose(a, b, c, d);
      hn::Store(a, quad, to);
      hn::Store(b, quad, to + to_stride);
      hn::Store(c, quad, to + 2 * to_stride);
      hn::Store(d, quad, to + 3 * to_stride);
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
  interleave<true>(batch);
  const bool lowpass =
      std::any_of(voices.begin(), voices.end(), [](Voice* v) { return v->filter.lowpass; });
  const bool highpass =
      std::any_of(voices.begin(), voices.end(), [](Voice* v) { return v->filter.highpass; });
  for (int lane = 0; lane < batch.row_count; lane += lanes) {
    if (lowpass) {
      run_pair<true>(batch, lane);
    }
    if (highpass) {
      run_pair<false>(batch, lane);
    }
  }
  interleave<false>(batch);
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
    const V gain = all(voice->filter.gain);
    generate(work.envelope, quantum_frames, [&](V) HWY_ATTR { return gain; });
    mix(*voice, rows, work, 0, quantum_frames);
  }
  batch.voice_count = 0;
  batch.row_count = 0;
}

/// Puts work.signal × work.envelope in the batch, as `count` frames after the voice's wait.
HWY_NOINLINE inline void enqueue(Voice& voice, Workspace& work, int count) {
  FilterBatch& batch = work.batch;
  const Filter& filter = voice.filter;
  batch.voices[batch.voice_count++] = &voice;
  for (int channel = 0; channel < voice.carrier.channels; ++channel) {
    const int lane = batch.row_count++;
    float* row = batch.rows[lane];
    if (count < quantum_frames) {
      generate(row, quantum_frames, [](V) HWY_ATTR { return all(0); });
    }
    for (int i = 0; i < count; i += lanes) {
      hn::StoreU(load(work.signal[channel] + i) * load(work.envelope + i), floats,
                 row + voice.wait + i);
    }
    trim(row + voice.wait, count);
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
