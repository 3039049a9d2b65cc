#include "engine/compose/seeds/parts.h"

namespace quern::seeds {

using enum LaneId;

namespace {

/// Steps that each stray from their value by up to a tenth of a semitone, and so beat gently.
Lane detuned(std::initializer_list<double> semitones) {
  Lane lane;
  for (const double value : semitones) {
    lane.steps.push_back(any(value - 0.1, value + 0.1).steps[0]);
  }
  return lane;
}

/// Weights over 16 harmonics that peak at one of them.
std::vector<double> peak_at(int harmonic) {
  std::vector<double> weights(16);
  for (int k = 0; k < 16; ++k) {
    const int away = k > harmonic ? k - harmonic : harmonic - k;
    weights[k] = away > 3 ? 0 : 8 >> away;
  }
  return weights;
}

}  // namespace

void add_pad(Sketch& s, int note, double db) {
  const Material material = s.dice.pick({glass, glass, harmonics, wood, organ, saw});
  Part p("Pad", Trigger::poisson, material, smooth);
  p.set(density, s.dice.between(12, 24));
  const double longest = material.sound == wood.sound ? 450 : 100 * s.dice.between(6, 12);
  p.set(duration, any(longest / 2, longest));
  const double colour = s.dice.pick({10.5, 12.0, 14.2});
  s.play_chords(p, steps({0, 7, 15.5, colour, 3.5}), note);
  if (material.wave == Wave::saw) {
    p.set(lowpass, swayed(any_ratio(1200, 2600), 700, 24));
  }
  p.set(gain, swayed(any(-6, 0), 3, s.dice.pick({8, 12, 16})));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_wash(Sketch& s, const Material& chord, double db) {
  Part p("Wash", Trigger::poisson, chord, smooth);
  p.set(density, s.dice.between(14, 30));
  p.set(duration, any(200, 10 * s.dice.between(35, 60)));
  const bool high = chord.note > 70;
  s.play_recorded_chord(
      p, high ? steps({0, -12, -12}) : steps({0, 12, 0, 12, s.dice.pick({0., 24.})}));
  p.set(highpass, 160);
  p.set(gain, swayed(any(-6, 0), 4, s.dice.pick({10, 14, 20})));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_sparkle(Sketch& s, int note, double db) {
  const Material material = s.dice.pick({sine, sine, glass, harmonics, triangle});
  const bool drops = s.dice.percent(60);
  Part p("Sparkle", Trigger::poisson, material, drops ? struck : smooth);
  const double rate = s.dice.between(10, 28);
  p.set(density, swayed(steps({rate}), rate - 3, s.dice.pick({7, 11, 16})));
  p.set(duration, drops ? any_ratio(120, 600) : any_ratio(25, 130));
  s.play_melody(p, swayed(any(-6, 10), 6, s.dice.pick({9, 13, 21})), note);
  p.set(gain, any(-14, 0));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_glissons(Sketch& s, double db) {
  Part p("Glissons", Trigger::poisson, sine, smooth);
  const double seconds = s.loop_timeline();
  // A tendency mask that opens from the tonic, wanders, and closes on it again.
  std::vector<Keyframe> mask{{0, {-1, 1}}};
  for (int i = 1; i < 4; ++i) {
    const double low = s.dice.between(-17, 10);
    mask.push_back({seconds * i / 4, {low, low + s.dice.pick({5, 12, 20})}});
  }
  mask.push_back({seconds, {-1, 1}});
  s.play_melody(p, {.steps = {moving(mask, false)}}, 81);
  p.set(density, s.dice.between(25, 70));
  p.set(duration, any_ratio(40, 220));
  p.set(glide, s.dice.pick({any(-1, 1), steps({0, 0, 12}), any(0, 2)}));
  p.set(gain, any(-12, 0));
  p.set(pan, swayed(any(-0.5, 0.5), 0.5, 10));
  s.add(p, db);
}

void add_swells(Sketch& s, int note, double db) {
  Part p("Swells", Trigger::ticks, s.dice.pick({glass, organ, triangle}), swelling);
  const int wait = s.dice.pick({32, 48, 64});
  p.set(ticks, wait);
  p.set(duration, s.ms_of_ticks(2 * wait));
  s.play_melody(p, cycling(s.dice.wander(), -5, 12), note);
  p.set(pan, cycling(s.dice.wander(), -1, 1));
  s.add(p, db);
}

void add_swarm(Sketch& s, double db) {
  Part p("Swarm", Trigger::periodic, s.dice.pick({saw, saw, square}), smooth);
  p.set(density, s.dice.between(5, 9));
  p.set(jitter, 0.6);
  p.set(duration, any(1400, 2600));
  p.play(detuned({0, 7, 12, 0, s.dice.pick({14.0, 19.0, 12.0})}), s.key.tonic_near(47));
  const double cutoff = 100 * s.dice.between(9, 20);
  p.set(lowpass, swayed(any(cutoff - 100, cutoff + 300), cutoff - 400, s.dice.pick({11, 16, 23})));
  p.set(resonance, s.dice.between(2, 5) / 10.0);
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_overtones(Sketch& s, double db) {
  Part p("Overtones", Trigger::poisson, sine, smooth);
  const double seconds = s.loop_timeline();
  // Whole multiples of 110 Hz, which `pitch` then moves onto the tonic.
  constexpr Range series{440, 2090};
  const int first = s.dice.between(0, 5);
  std::vector<Keyframe> peaks;
  for (int i = 0; i <= 4; ++i) {
    const int harmonic =
        i % 4 == 0 ? first : s.dice.between(i % 2 == 0 ? 0 : 7, i % 2 == 0 ? 8 : 15);
    peaks.push_back({seconds * i / 4, series, peak_at(harmonic)});
  }
  Lane partials{.steps = {moving(peaks, false)}};
  partials.steps[0].draw->quantize = 110;
  p.set(frequency, partials);
  p.set(pitch, s.key.tonic_near(48) - 45);
  p.set(density, s.dice.between(5, 16));
  p.set(duration, any(500, 100 * s.dice.between(9, 22)));
  p.set(gain, any(-10, 0));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_hum(Sketch& s, double db) {
  const Material material = s.dice.pick({hum, glass, wood});
  Part p("Hum", Trigger::periodic, material, smooth);
  p.set(density, s.dice.between(7, 12));
  p.set(jitter, 0.5);
  p.set(duration, any(500, 900));
  p.play(detuned({0, 7, 0, 12, -5}), s.key.tonic_near(material.sound == wood.sound ? 48 : 58));
  p.set(gain, swayed(steps({0}), 3, s.dice.pick({9, 14})));
  p.set(pan, any(-0.8, 0.8));
  s.add(p, db);
}

void add_stretch(Sketch& s, const Material& sound, double db) {
  const bool drums = sound.note == 0;
  Part p(drums ? "Smear" : "Stretch", Trigger::periodic, sound, smooth);
  if (drums) {
    p.stream.scan = s.dice.pick({0.05, 0.1, 0.2, -0.1});
    p.set(position, any(0, 0.004));
    p.set(pitch, s.dice.pick({steps({0, -12}), steps({-5, 7}), steps({0, 12, -12})}));
    // Stretched drums are a steady noise, until a filter and a pulse shape them.
    p.set(lowpass, swayed(steps({3000}), 2500, s.dice.pick({6, 8, 12})));
    p.set(resonance, 0.3);
    p.set(gain, swayed(steps({0}), 9, s.dice.pick({0.5, 1.0, 1.5}), 90));
  } else {
    // To and fro through the part that sounds.
    const double middle = three_digits((sound.region.low + sound.region.high) / 2);
    p.set(position,
          swayed(any(middle, three_digits(middle + 0.01)), three_digits(middle - sound.region.low),
                 s.dice.pick({12, 16, 24}), 270));
    s.play_recorded_chord(p, sound.note > 70 ? steps({-12, 0, -12}) : steps({0, 0, 12}));
  }
  p.set(density, s.dice.between(30, 50));
  p.set(jitter, 0.4);
  p.set(duration, any(90, 10 * s.dice.between(14, 26)));
  p.set(reverse, any(0, 1, 1));
  p.set(highpass, 140);
  p.set(pan, any(-0.9, 0.9));
  s.add(p, db);
}

}  // namespace quern::seeds
