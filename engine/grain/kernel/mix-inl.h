// Adds a voice to the speakers.
#if defined(QUERN_KERNEL_MIX) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_MIX
#undef QUERN_KERNEL_MIX
#else
#define QUERN_KERNEL_MIX
#endif

#include "engine/grain/kernel/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

HWY_INLINE void add_to(float* bus, V value) {
  hn::StoreU(hn::LoadU(floats, bus) + value, floats, bus);
}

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
  const V slope = all((ramp.to - ramp.from) / quantum_frames);
  for (int i = 0; i < count; i += lanes) {
    const V n = lesser(hn::Iota(floats, start + i), all(quantum_frames));
    store(load(row + i) * (all(ramp.from) + slope * n), row + i);
  }
}

HWY_NOINLINE inline void mix_to_ring(const Voice& voice, Row* signal, float level, Workspace& work,
                                     int start, int count) {
  if (voice.carrier.channels == 2) {
    combine(signal[0], signal[1], count, [](V a, V b) HWY_ATTR { return (a + b) * all(0.5); });
  }
  multiply(signal[0], work.envelope, count);
  for (int k = 0; k < work.speakers; ++k) {
    const V gain = all(voice.gains[k] * level);
    for (int i = 0; i < count && voice.gains[k] != 0; i += lanes) {
      add_to(work.buses[k].values + start + i, gain * load(signal[0] + i));
    }
  }
}

/// Adds signal × work.envelope × the voice's gains, from frame `start` of the buses.
HWY_INLINE void mix(Voice& voice, Row* signal, Workspace& work, int start, int count) {
  const Ramp ramp = take_level(voice, work);
  float level = ramp.to;
  if (ramp.from != ramp.to) {
    apply_ramp(work.envelope, ramp, start, count);
    level = 1;
  }
  if (work.speakers != 2) {
    return mix_to_ring(voice, signal, level, work, start, count);
  }
  float* left = work.buses[0].values + start;
  float* right = work.buses[1].values + start;
  const V left_gain = hn::Set(floats, voice.gains[0] * level);
  const V right_gain = hn::Set(floats, voice.gains[1] * level);
  if (voice.carrier.channels == 1) {
    for (int i = 0; i < count; i += lanes) {
      const V value = load(signal[0] + i) * load(work.envelope + i);
      add_to(left + i, value * left_gain);
      add_to(right + i, value * right_gain);
    }
    return;
  }
  for (int i = 0; i < count; i += lanes) {
    const V height = load(work.envelope + i);
    add_to(left + i, load(signal[0] + i) * height * left_gain);
    add_to(right + i, load(signal[1] + i) * height * right_gain);
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
