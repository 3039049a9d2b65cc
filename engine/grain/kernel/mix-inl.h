// Adds a voice to the speakers.
#if defined(QUERN_KERNEL_MIX) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_MIX
#undef QUERN_KERNEL_MIX
#else
#define QUERN_KERNEL_MIX
#endif

#include "engine/grain/kernel/envelope-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

HWY_INLINE void add_to(float* bus, V value) {
  hn::StoreU(hn::LoadU(floats, bus) + value, floats, bus);
}

/// Two speakers, at a voice's gains.
class StereoOut {
 public:
  HWY_INLINE StereoOut(const Voice& voice, Workspace& work, int start, float level)
      : left_(work.buses[0].values + start),
        left_gain_(hn::Set(floats, voice.gains[0] * level)),
        right_gain_(hn::Set(floats, voice.gains[1] * level)) {}

  HWY_INLINE void add(int frame, V left, V right) const {
    add_to(left_ + frame, left * left_gain_);
    add_to(left_ + frame + sizeof(SpeakerSum) / sizeof(float), right * right_gain_);
  }

 private:
  float* left_;
  V left_gain_;
  V right_gain_;
};

/// The group's gain and the voice's fade over this quantum. It takes the fade one step on.
HWY_INLINE Ramp take_level(Voice& voice, const Workspace& work) {
  Ramp level = work.groups[voice.group];
  if ((voice.features & feature::fading) != 0) {
    level.from *= static_cast<float>(voice.fade_left) / fade_steps;
    level.to *= static_cast<float>(--voice.fade_left) / fade_steps;
    voice.over = voice.over || voice.fade_left == 0;
  }
  return level;
}

HWY_NOINLINE inline void apply_ramp(float* row, const Ramp& ramp, int start, int count) {
  const Line gain(ramp.from, (ramp.to - ramp.from) / quantum_frames);
  const V end = held(quantum_frames);
  const V first = all(start);
  transform_in_time(row, count,
                    [&](V x, V n) HWY_ATTR { return x * gain(lesser(first + n, end)); });
}

HWY_INLINE void mix_to_ring(const Voice& voice, Row* signal, float level, Workspace& work,
                            int start, int count) {
  if (voice.carrier.channels == 2) {
    add(signal[0], signal[1], count);
    level /= 2;
  }
  for (int k = 0; k < work.speakers; ++k) {
    if (voice.gains[k] == 0) {
      continue;
    }
    const V gain = all(voice.gains[k] * level);
    for (int i = 0; i < count; i += lanes) {
      add_to(work.buses[k].values + start + i, gain * load(signal[0] + i));
    }
  }
}

/// Adds signal × `gain` × the voice's level and gains, from frame `start` of the buses.
HWY_NOINLINE inline void mix(Voice& voice, Row* signal, float gain, Workspace& work, int start,
                             int count) {
  const Ramp ramp = take_level(voice, work);
  if (ramp.from == ramp.to) {
    gain *= ramp.to;
  } else {
    for (int channel = 0; channel < voice.carrier.channels; ++channel) {
      apply_ramp(signal[channel], ramp, start, count);
    }
  }
  if (work.speakers != 2) {
    return mix_to_ring(voice, signal, gain, work, start, count);
  }
  const StereoOut out(voice, work, start, gain);
  const float* right = signal[voice.carrier.channels - 1];
  for (int i = 0; i < count; i += lanes) {
    out.add(i, load(signal[0] + i), load(right + i));
  }
}

/// Multiplies work.signal by the voice's envelope, into `rows` from frame `start`.
HWY_NOINLINE inline void apply_envelope(Voice& voice, Workspace& work, Row* rows, int start,
                                        int count) {
  const auto apply = [&](int channel, int i, V height) HWY_ATTR {
    hn::StoreU(load(work.signal[channel] + i) * height, floats, rows[channel] + start + i);
  };
  if (voice.carrier.channels == 1) {
    return run_envelope(voice, work, count, [&](int i, V height) HWY_ATTR { apply(0, i, height); });
  }
  run_envelope(voice, work, count, [&](int i, V height) HWY_ATTR {
    apply(0, i, height);
    apply(1, i, height);
  });
}

/// Adds work.signal under the voice's envelope. In stereo at a steady level, one loop does it all.
HWY_INLINE void mix_under_envelope(Voice& voice, Workspace& work, int count) {
  const Ramp& level = work.groups[voice.group];
  if (work.speakers != 2 || level.from != level.to || (voice.features & feature::fading) != 0) {
    apply_envelope(voice, work, work.signal.data(), 0, count);
    return mix(voice, work.signal.data(), 1, work, voice.wait, count);
  }
  const StereoOut out(voice, work, voice.wait, level.to);
  if (voice.carrier.channels == 1) {
    return run_envelope(voice, work, count, [&](int i, V height) HWY_ATTR {
      const V value = load(work.signal[0] + i) * height;
      out.add(i, value, value);
    });
  }
  run_envelope(voice, work, count, [&](int i, V height) HWY_ATTR {
    out.add(i, load(work.signal[0] + i) * height, load(work.signal[1] + i) * height);
  });
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
