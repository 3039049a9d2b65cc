#include "engine/compose/seeds/parts.h"
#include "engine/dsp/math.h"

namespace quern::seeds {

using enum LaneId;

namespace {

double hz_of(int note) { return three_digits(math::note_to_hz(note)); }

/// Holds each value for an equal part of a looping timeline, and slides on over `slide` seconds.
Step held_in_turn(const std::vector<double>& values, double seconds, double slide) {
  const double each = seconds / static_cast<double>(values.size());
  std::vector<Keyframe> keyframes;
  double time = 0;
  for (const double value : values) {
    keyframes.push_back({tenths(time), {value, value}});
    time += each;
    keyframes.push_back({tenths(time - slide), {value, value}});
  }
  keyframes.push_back({seconds, {values[0], values[0]}});
  return moving(keyframes, true);
}

/// The frequencies of a line of chord notes that stays near `note`.
std::vector<double> line_near(Sketch& s, int note, int notes_per_chord) {
  const int reach = notes_per_chord > 1 ? 5 : 1;
  std::vector<double> line;
  for (int i = 0; i < 4 * notes_per_chord; ++i) {
    const int aim = note + s.dice.between(-reach, reach);
    line.push_back(hz_of(s.key.chord_note_near(i / notes_per_chord, aim)));
  }
  return line;
}

using Vowel = std::array<double, 3>;
constexpr std::array<Vowel, 5> vowels{
    {{720, 1150, 2750}, {430, 1850, 2600}, {320, 2100, 2900}, {450, 800, 2750}, {350, 680, 2550}}};

}  // namespace

void add_singer(Sketch& s, std::string_view name, int note, int notes_per_chord, double side,
                double db) {
  Part p(name, Trigger::periodic, sine, formant);
  const double seconds = s.loop_timeline();
  Lane tune{.steps = {held_in_turn(line_near(s, note, notes_per_chord), seconds, 0.1)}};
  tune.follow = {.lfo = {.hz = s.dice.between(46, 60) / 10.0},
                 .factor = notes_per_chord > 1 ? 0.015 : 0.008,
                 .shift = 1,
                 .combine = Combine::multiply};
  p.set(density, tune);
  p.set(jitter, 0.01);

  // Three copies of each pulse, one for each formant.
  std::array<std::vector<double>, 3> formants;
  for (int i = 0; i < 8; ++i) {
    const Vowel& vowel = vowels[s.dice.pick({0, 0, 1, 2, 3, 3, 4})];
    for (std::size_t k = 0; k < formants.size(); ++k) {
      formants[k].push_back(three_digits(vowel[k] * (note > 60 ? 1.15 : 1)));
    }
  }
  Lane mouth;
  for (const std::vector<double>& track : formants) {
    mouth.steps.push_back(held_in_turn(track, seconds, 0.9));
  }
  p.set(copies, 3);
  p.set(frequency, mouth);
  p.set(bandwidth, steps({90, 110, 150}));
  p.set(duration, 18);
  Lane breath = steps({0, -6, -13});
  breath.follow = {
      .lfo = {.shape = LfoShape::saw, .beats = s.key.round_beats / s.dice.pick({2., 4.})},
      .mapping = Mapping::points,
      .points = {{-1, -30}, {-0.92, -3}, {-0.2, 0}, {0.8, -3}, {1, -30}},
      .combine = Combine::add};
  p.set(gain, breath);
  p.set(pan, side);
  s.add(p, db);
}

void add_pulsar(Sketch& s, int note, double side, double db) {
  const bool voiced = s.dice.percent(35);
  Part p(note < 48 ? "Low pulsar" : "High pulsar", Trigger::periodic, sine,
         voiced ? vosim : smooth);
  const int notes_per_chord = note < 48 ? 1 : s.dice.pick({2, 4});
  std::vector<double> line = line_near(s, note, notes_per_chord);
  p.set(density, in_sections(steps({line[0]}), Combine::replace, line, s.key.round_beats));
  const double formant_hz = three_digits(hz_of(note) * s.dice.between(6, 11));
  p.set(frequency,
        swayed(steps({formant_hz}), three_digits(formant_hz * 0.6), s.dice.pick({3, 5, 7, 12})));
  p.set(duration, cycles_long(voiced ? 3 : s.dice.pick({1.5, 2.0, 3.0})));
  if (note >= 48) {
    // Masking pulses adds the octave or the twelfth below.
    p.set(chance, s.dice.pick({steps({1}), steps({1, 1, 1, 0}), steps({1, 0.9})}));
  }
  Lane gate = steps({0});
  gate.follow = {.lfo = {.shape = LfoShape::saw, .beats = s.dice.pick({0.25, 0.5, 0.75, 1.5, 2.0})},
                 .factor = -s.dice.pick({5.0, 8.0, 12.0}),
                 .combine = Combine::add};
  p.set(gain, gate);
  p.set(pan, swayed(steps({side}), 0.4, s.dice.pick({5, 8})));
  s.add(p, db);
}

void add_sweeping_pulsar(Sketch& s, double db) {
  Part p("Sweep", Trigger::periodic, sine, s.dice.pick({smooth, struck}));
  // From single ticks up to the tonic and back: rhythm turns into pitch.
  const double seconds = s.loop_timeline();
  const double slow = s.dice.between(4, 9);
  const double fast = hz_of(s.key.tonic_near(46));
  const double top = tenths(seconds * s.dice.between(3, 6) / 10);
  p.set(density, {.steps = {moving({{0, {slow, slow}},
                                    {top, {fast, fast}},
                                    {tenths(top + seconds / 8), {fast, fast}},
                                    {seconds, {slow, slow}}},
                                   true)}});
  const double highest = 500 * s.dice.between(5, 10);
  p.set(frequency, drifting(700, highest, s.dice.pick({0.3, 0.7, 2.0})));
  p.set(duration, cycles_long(s.dice.between(8, 24)));
  p.set(pan, steps({-0.8, 0.8}));
  s.add(p, db);
}

void add_buzz(Sketch& s, const Material& sound, double db) {
  Part p("Buzz", Trigger::periodic, sound, smooth);
  // One spot of a recording, repeated so fast that it sounds the chord's notes.
  const std::vector<double> line = line_near(s, s.dice.between(48, 57), 1);
  p.set(density, in_sections(steps({line[0]}), Combine::replace, line, s.key.round_beats));
  Lane spot = cycling(s.dice.wander(), sound.region.low, sound.region.high);
  spot.steps[0].draw->clock_hz = s.patch.tempo / s.dice.pick({15, 30});
  p.set(position, spot);
  p.set(duration, 9);
  const std::vector<double> bursts{1, 0, s.dice.pick({0.0, 1.0}), 0, 0,
                                   1, 1, s.dice.pick({0.0, 1.0})};
  p.set(chance, in_sections(steps({1}), Combine::multiply, bursts, s.dice.pick({4, 6})));
  p.set(highpass, 200);
  p.set(pan, swayed(steps({0}), 0.8, 3));
  s.add(p, db);
}

}  // namespace quern::seeds
