// A voice's signal before its envelope: the carrier with its glide, stretch, FM or PM, then the
// shaper, then AM or RM.
#if defined(QUERN_KERNEL_TIMBRE) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_TIMBRE
#undef QUERN_KERNEL_TIMBRE
#else
#define QUERN_KERNEL_TIMBRE
#endif

#include <cmath>

#include "engine/grain/kernel/read-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// row[n] = glided(glide, n) − n, by its series.
inline void draw_glide(float* row, double glide, int count) {
  const int terms = std::abs(glide) * count < 0.125 ? 5 : 20;
  generate(row, count, [&](V n) HWY_ATTR {
    // Past the run's end the series need not converge, so it stops growing there.
    const V x = lesser(n, all(count)) * all(glide);
    V sum = all(1);
    for (int k = terms + 1; k > 2; --k) {
      sum = all(1) + sum * x * all(1.0 / k);
    }
    return n * x * all(0.5) * sum;
  });
}

/// Takes a head to the end of a run.
inline void move_on(Head& head, HeadExtras& extras, const Voice& voice, int count) {
  advance(head, count);
  if ((voice.features & feature::glide) != 0) {
    shift(head, extras.gliding_speed * (glided(voice.glide, count) - count));
    extras.gliding_speed *= math::exp(voice.glide * count);
    set_speed(head, extras.fixed_speed + extras.gliding_speed);
  }
}

/// The bend that the glide alone gives a head, or null.
inline float* glide_bend(const Voice& voice, const HeadExtras& extras, Workspace& work, int count) {
  if ((voice.features & feature::glide) == 0) {
    return nullptr;
  }
  const V speed = all(extras.gliding_speed);
  combine(work.bend, work.glide, count, [&](V, V glide) HWY_ATTR { return speed * glide; });
  return work.bend;
}

/// Leaves depth × modulator in work.modulator.
inline void read_modulator(Voice& voice, Workspace& work, int count) {
  const float* bend = glide_bend(voice, voice.modulator_extras, work, count);
  read(&work.modulator, voice.modulator, voice.modulator_extras, bend, work, count);
  move_on(voice.modulator, voice.modulator_extras, voice, count);
  if (voice.voicing.envelope_scales_mod) {
    multiply(work.modulator, work.envelope, count);
  }
  const V depth = all(voice.mod_depth);
  combine(work.modulator, work.modulator, count, [&](V m, V) HWY_ATTR { return depth * m; });
}

/// Replaces each value by the sum of those before it, and returns the sum of all.
inline double accumulate(float* row, int count) {
  double sum = 0;
  for (int n = 0; n < count; ++n) {
    const float value = row[n];
    row[n] = static_cast<float>(sum);
    sum += value;
  }
  return std::isfinite(sum) ? sum : 0;
}

/// Cross-fades between the two overlapping pieces that each frame lies in.
inline void read_stretched(const Voice& voice, const float* bend, Workspace& work, int count) {
  const double hops = (voice.lead + voice.done) / voice.stretch_hop;
  const double whole_hops = std::floor(hops);
  const Line middle(hops - whole_hops - 0.5, 1 / voice.stretch_hop);
  float* slipped = work.spare[2];
  generate(slipped, count, [&](V n) HWY_ATTR {
    return (centred(middle(n)) - middle(n)) * all(voice.stretch_slip);
  });
  if (bend != nullptr) {
    combine(slipped, bend, count, [](V a, V b) HWY_ATTR { return a + b; });
  }
  Head head = voice.carrier;
  shift(head, -whole_hops * voice.stretch_slip);
  read(work.signal.data(), head, voice.carrier_extras, slipped, work, count);
  shift(head, -voice.stretch_slip);
  read(work.spare.data(), head, voice.carrier_extras, slipped, work, count);
  for (int channel = 0; channel < head.channels; ++channel) {
    for (int i = 0; i < count; i += lanes) {
      const V share = all(0.5) + all(0.5) * sine(centred(middle(hn::Iota(floats, i))) * all(0.5));
      const V earlier = load(work.signal[channel] + i);
      store(earlier + share * (load(work.spare[channel] + i) - earlier), work.signal[channel] + i);
    }
  }
}

/// Sums the Chebyshev series by Clenshaw's recurrence.
inline void shape(float* row, const Voice& voice, const float* envelope, int count) {
  const Voicing& voicing = voice.voicing;
  combine(row, envelope, count, [&](V x, V height) HWY_ATTR {
    x = x * (voicing.envelope_scales_drive ? height * all(voice.drive) : all(voice.drive));
    x = greater(lesser(x, all(1)), all(-1));
    V newer = all(0);
    V older = all(0);
    for (std::uint32_t k = voicing.shaper_terms - 1; k > 0; --k) {
      const V next = (all(voicing.shaper[k]) - older) + (x + x) * newer;
      older = newer;
      newer = next;
    }
    return (all(voicing.shaper[0]) - older) + x * newer;
  });
}

HWY_NOINLINE inline void sound_in_full(Voice& voice, Workspace& work, int count) {
  if ((voice.features & feature::glide) != 0) {
    draw_glide(work.glide, voice.glide, count);
  }
  Modulation modulation = Modulation::none;
  if ((voice.features & feature::modulation) != 0) {
    modulation = voice.voicing.modulation;
    read_modulator(voice, work, count);
  }
  float* bend = glide_bend(voice, voice.carrier_extras, work, count);
  const double drift = modulation == Modulation::fm ? accumulate(work.modulator, count) : 0;
  if (modulation == Modulation::fm || modulation == Modulation::pm) {
    if (bend != nullptr) {
      combine(work.modulator, bend, count, [](V a, V b) HWY_ATTR { return a + b; });
    }
    bend = work.modulator;
  }
  if ((voice.features & feature::stretch) != 0) {
    read_stretched(voice, bend, work, count);
  } else {
    read(work.signal.data(), voice.carrier, voice.carrier_extras, bend, work, count);
  }
  move_on(voice.carrier, voice.carrier_extras, voice, count);
  if (modulation == Modulation::fm) {
    shift(voice.carrier, drift);
  }
  for (int channel = 0; channel < voice.carrier.channels; ++channel) {
    float* row = work.signal[channel];
    if ((voice.features & feature::shaper) != 0) {
      shape(row, voice, work.envelope, count);
    }
    if (modulation == Modulation::am) {
      combine(row, work.modulator, count, [](V x, V m) HWY_ATTR { return x + x * m; });
    } else if (modulation == Modulation::rm) {
      multiply(row, work.modulator, count);
    }
    trim(row, count);
  }
}

/// Fills work.signal, and moves the voice's heads on. work.envelope must be drawn.
HWY_INLINE void sound(Voice& voice, Workspace& work, int count) {
  constexpr auto elaborate =
      feature::glide | feature::stretch | feature::modulation | feature::shaper;
  if ((voice.features & elaborate) != 0) {
    return sound_in_full(voice, work, count);
  }
  read(work.signal.data(), voice.carrier, voice.carrier_extras, nullptr, work, count);
  advance(voice.carrier, count);
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
