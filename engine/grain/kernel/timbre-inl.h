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
  const auto series = [&]<int Terms>() HWY_ATTR {
    V factors[Terms];
    double factor = 1;
    for (int k = 0; k < Terms; ++k) {
      factor *= glide * count / (k + 2);
      factors[k] = all(factor);
    }
    // Past the run's end the series need not converge, so it stops growing there.
    const V per_run = all(1.0 / count);
    const V end = all(count);
    generate(row, count, [&](V n) HWY_ATTR {
      const V x = lesser(n, end) * per_run;
      V sum = factors[Terms - 1];
      for (int k = Terms - 2; k >= 0; --k) {
        sum = factors[k] + sum * x;
      }
      return sum * x * n;
    });
  };
  const double growth = std::abs(glide) * count;
  growth < 0.02    ? series.operator()<3>()
  : growth < 0.125 ? series.operator()<5>()
                   : series.operator()<20>();
}

/// Takes a head to the end of a run.
inline void move_on(Head& head, HeadExtras& extras, const Voice& voice, int count) {
  advance(head, count);
  if ((voice.features & feature::glide) != 0) {
    const double distance = glided(voice.glide, count);
    shift(head, extras.gliding_speed * (distance - count));
    extras.gliding_speed *= 1 + voice.glide * distance;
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
  if (voice.modulator.form == HeadForm::sine && bend == nullptr) {
    draw_sine(work.modulator, voice.modulator, voice.mod_depth, count);
  } else {
    read(&work.modulator, voice.modulator, voice.modulator_extras, bend, work, count);
    const V depth = all(voice.mod_depth);
    transform(work.modulator, count, [&](V m) HWY_ATTR { return depth * m; });
  }
  move_on(voice.modulator, voice.modulator_extras, voice, count);
  if (voice.voicing.envelope_scales_mod) {
    multiply(work.modulator, work.envelope, count);
  }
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
  const Centred centred;
  const Sine sine;
  const V half = held(0.5);
  float* slipped = work.spare[2];
  generate(slipped, count, [&](V n) HWY_ATTR {
    return (centred(middle(n)) - middle(n)) * all(voice.stretch_slip);
  });
  if (bend != nullptr) {
    add(slipped, bend, count);
  }
  Head head = voice.carrier;
  shift(head, -whole_hops * voice.stretch_slip);
  read(work.signal.data(), head, voice.carrier_extras, slipped, work, count);
  shift(head, -voice.stretch_slip);
  read(work.spare.data(), head, voice.carrier_extras, slipped, work, count);
  float* share = slipped;
  generate(share, count,
           [&](V n) HWY_ATTR { return half + half * sine(centred(middle(n)) * half); });
  for (int channel = 0; channel < head.channels; ++channel) {
    float* earlier = work.signal[channel];
    float* change = work.spare[channel];
    combine(change, earlier, count, [](V a, V b) HWY_ATTR { return a - b; });
    multiply(change, share, count);
    add(earlier, change, count);
  }
}

/// Sums the Chebyshev series by Clenshaw's recurrence.
inline void shape(float* row, const Voice& voice, const float* envelope, int count) {
  const Voicing& voicing = voice.voicing;
  const V one = held(1);
  combine(row, envelope, count, [&](V x, V height) HWY_ATTR {
    x = x * (voicing.envelope_scales_drive ? height * all(voice.drive) : all(voice.drive));
    x = greater(lesser(x, one), hn::Neg(one));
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
      add(work.modulator, bend, count);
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
  }
}

/// Fills and trims work.signal, and moves the voice's heads on. An envelope that is drawn must be
/// drawn first.
HWY_INLINE void sound(Voice& voice, Workspace& work, int count) {
  constexpr auto elaborate =
      feature::glide | feature::stretch | feature::modulation | feature::shaper;
  Head& head = voice.carrier;
  if ((voice.features & feature::two_sines) != 0) {
    draw_modulated_sine(work.signal[0], voice, count);
    advance(head, count);
    advance(voice.modulator, count);
  } else if ((voice.features & elaborate) != 0) {
    sound_in_full(voice, work, count);
  } else {
    if (head.form == HeadForm::cubic && head.channels == 1 && is_steady(head, count)) {
      read_steady<true>(work.signal[0], head.planes[0], head, count);  // The commonest, inline.
    } else {
      read(work.signal.data(), head, voice.carrier_extras, nullptr, work, count);
    }
    advance(head, count);
  }
  trim(work.signal[0], count);
  trim(work.signal[1], count);
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
