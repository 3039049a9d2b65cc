#include "engine/compose/seeds/parts.h"
#include "engine/dsp/math.h"

namespace quern::seeds {

using enum LaneId;

namespace {

/// Sounds for the first `share` of every `beats`, and rests until the next.
Lane in_bursts(double share, double beats) {
  Lane lane = steps({1});
  const double edge = tenths(2 * share - 1);
  lane.follow = {.lfo = {.shape = LfoShape::saw, .beats = beats},
                 .mapping = Mapping::points,
                 .points = {{edge, 1}, {edge, 0}},
                 .combine = Combine::multiply};
  return lane;
}

/// Stays in one place for a while, and then is somewhere else.
Lane perching(double hz) {
  Lane lane = any(-1, 1);
  lane.steps[0].draw->clock_hz = hz;
  return lane;
}

}  // namespace

void add_birds(Sketch& s, std::string_view name, double hz, double db) {
  Part p(name, Trigger::periodic, sine, smooth);
  // A song is a few syllables, a trill, and a rest.
  std::vector<double> rates;
  std::vector<double> lengths;
  std::vector<double> notes;
  std::vector<double> slides;
  for (int syllable = s.dice.between(3, 5); syllable > 0; --syllable) {
    const int repeats = s.dice.pick({1, 1, 2, 3, 6});
    const double rate = repeats > 2 ? s.dice.between(11, 20) : s.dice.between(4, 8);
    const double note = s.dice.between(-5, 7);
    const double slide = s.dice.pick({-12, -7, -4, 2, 5, 9});
    rates.insert(rates.end(), repeats, rate);
    lengths.insert(lengths.end(), repeats, three_digits(850 / rate));
    notes.insert(notes.end(), repeats, note);
    slides.insert(slides.end(), repeats, slide);
  }
  Lane song = steps(rates);
  song.steps.back() = any(0.4, 1.5).steps[0];
  p.set(density, song);
  p.set(duration, steps(lengths));
  p.set(pitch, steps(notes));
  p.set(glide, steps(slides));
  p.set(frequency, drifting(three_digits(hz * 0.9), three_digits(hz * 1.1), 0.3));
  if (s.dice.percent(50)) {
    p.stream.modulation = Modulation::fm;
    p.set(mod_hz, s.dice.between(25, 90));
    p.set(mod_amount, steps_from(s.dice, 3, {0, 120, 300}));
  }
  p.set(gain, drifting(-10, 0, 0.4));
  p.set(pan, perching(0.3));
  p.material.db -= 4;  // For the rests, which a mean of rates hides.
  s.add(p, db);
}

void add_wind(Sketch& s, std::string_view name, double hz, double db) {
  Part p(name, Trigger::periodic, noise, smooth);
  p.set(density, 12);
  p.set(duration, 400);
  p.set(lowpass, drifting(three_digits(hz / 2), three_digits(hz * 1.5), s.dice.pick({0.3, 0.5})));
  p.set(highpass, three_digits(hz / 4));
  p.set(resonance, s.dice.between(1, 5) / 10.0);
  p.set(gain, swayed(steps({0}), 6, s.dice.pick({7, 9, 13})));
  p.set(pan, swayed(any(-0.6, 0.6), 0.4, 17));
  // The filters keep only their share of white noise.
  p.material.db += 10 * math::log10(hz / 11000);
  s.add(p, db);
}

void add_rain(Sketch& s, double db) {
  Part p("Rain", Trigger::poisson, s.dice.pick({noise, swash}), struck);
  const double rate = 10 * s.dice.between(12, 30);
  p.set(density, swayed(steps({rate}), rate - 60, s.dice.pick({19, 29})));
  p.set(duration, any_ratio(5, 40));
  p.set(pitch, any(0, 18));
  p.set(lowpass, any_ratio(2000, 12000));
  p.set(gain, weighted({-22, 0}, 0, {8, 6, 3, 1}));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_brook(Sketch& s, double db) {
  Part p("Brook", Trigger::poisson, sine, struck);
  // A bubble rings for a set number of cycles, and rises as it nears the surface.
  p.set(density, drifting(20, 10 * s.dice.between(8, 20), 1.5));
  const double lowest = 50 * s.dice.between(6, 11);
  p.set(frequency, any_ratio(lowest, 5 * lowest));
  p.set(duration, cycles_long(s.dice.between(40, 70)));
  p.set(glide, any(6, 20));
  p.set(gain, any(-18, 0));
  p.set(pan, any(-0.9, 0.9));
  s.add(p, db);
}

void add_crickets(Sketch& s, double db) {
  Part p("Crickets", Trigger::periodic, sine, smooth);
  const double hz = 100 * s.dice.between(42, 62);
  p.set(density, s.dice.between(28, 44));
  p.set(copies, 2);
  p.set(frequency, steps({hz, hz + 430}));
  p.set(delay, steps({0, 10.0 * s.dice.between(17, 31)}));
  p.set(duration, 18);
  p.set(chance, in_bursts(0.3, s.dice.pick({0.5, 0.75, 1.0})));
  p.set(gain, drifting(-9, 0, 0.2));
  p.set(pan, steps({-0.8, 0.7}));
  s.add(p, db);
}

void add_frogs(Sketch& s, double db) {
  Part p("Frogs", Trigger::periodic, organ, struck);
  p.set(density, drifting(22, 60, 1));
  Lane size = any(260, 620);
  size.steps[0].draw->clock_hz = 0.7;
  p.set(frequency, size);
  p.set(duration, 35);
  p.set(chance, in_bursts(0.25, s.dice.pick({1.25, 1.75, 2.25})));
  p.set(pan, perching(0.7));
  s.add(p, db);
}

void add_crows(Sketch& s, double db) {
  Part p("Crows", Trigger::periodic, crow, gated);
  Lane calls = steps({2.2, 2, 0.2});
  calls.steps[2] = any(0.12, 0.3).steps[0];
  p.set(density, calls);
  p.set(duration, 400);
  p.set(pitch, drifting(-4, 1, 0.2));
  p.set(lowpass, 100 * s.dice.between(25, 50));
  p.set(pan, perching(0.2));
  s.add(p, db);
}

void add_crackle(Sketch& s, double db) {
  Part p("Crackle", Trigger::poisson, noise, struck);
  p.set(density, s.dice.between(15, 45));
  p.set(duration, any_ratio(1, 8));
  p.set(lowpass, any_ratio(2500, 9000));
  p.set(gain, any(-18, 0));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

}  // namespace quern::seeds
