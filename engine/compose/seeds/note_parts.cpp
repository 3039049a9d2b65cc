#include "engine/compose/seeds/parts.h"

namespace quern::seeds {

using enum LaneId;

namespace {

/// A plucked sound, out of several. The caller gives it its notes.
Part pluck(Sketch& s, std::string_view name, int note) {
  const int kind = s.dice.between(0, 4);
  const Material material = kind == 0   ? saw
                            : kind == 1 ? square
                            : kind == 2 ? harmonic_pluck
                                        : sine;
  Part p(name, Trigger::ticks, material, struck);
  if (kind < 2) {
    const double cutoff = note < 66 ? 1800 : 3200;
    p.set(lowpass, swayed(steps({cutoff}), cutoff * 0.625, s.dice.pick({12, 20, 28})));
    p.set(resonance, s.dice.between(1, 4) / 10.0);
  } else if (kind > 2) {
    const double ratio = s.dice.pick({1, 2, 3, 4});
    p.modulate(ratio, cycling(s.dice.wander(), 0.8, ratio > 2 ? 2 : 3.5));
  }
  return p;
}

Lane around(double side) { return any(tenths(side - 0.3), tenths(side + 0.3)); }

}  // namespace

void add_bass(Sketch& s, double db) {
  const bool recorded = s.dice.percent(50);
  Part p("Bass", Trigger::ticks, recorded ? wood_pluck : saw, gated);
  p.set(ticks, euclidean(s.dice.pick({3, 5, 6, 7}), 16));
  Lane notes = steps_from(s.dice, s.dice.pick({3, 4, 5}), {0, 0, 0, 12, 7});
  notes.steps[0].value = 0;
  s.play_chords(p, notes, 39);
  p.set(duration, s.ms_of_ticks(s.dice.between(10, 15)));
  if (!recorded) {
    p.set(lowpass, cycling(s.dice.wander(), 220, 900));
    p.set(resonance, 0.3);
  }
  s.add(p, db);
}

void add_floor(Sketch& s, bool follows_chords, double db) {
  Part p("Floor", Trigger::ticks, s.dice.pick({triangle, organ}), held);
  // One grain for each chord. They barely overlap, because equal pitches could cancel.
  const int wait = s.key.round_beats * 8;
  p.set(ticks, wait);
  p.set(duration, s.ms_of_ticks(wait * 1.1));
  if (follows_chords) {
    s.play_chords(p, steps({0}), 40);
  } else {
    p.play(steps({0, 0, s.dice.pick({0.0, -5.0, 7.0})}), s.key.tonic_near(39));
  }
  p.set(lowpass, 500);
  s.add(p, db);
}

void add_arpeggio(Sketch& s, std::string_view name, int note, int length, double side, double db) {
  Part p = pluck(s, name, note);
  constexpr std::array<double, 7> ladder{0, 3.5, 7, 10.5, 12, 15.5, 19};
  std::vector<double> notes;
  int rung = 0;
  const int stride = s.dice.between(1, 3);
  for (int i = 0; i < length; ++i) {
    notes.push_back(ladder[rung]);
    rung = (rung + stride + (s.dice.percent(25) ? 1 : 0)) % static_cast<int>(ladder.size());
  }
  s.play_chords(p, steps(notes), note);
  p.set(ticks, s.dice.pick({steps({8}), steps({8}), steps({16}), steps({16, 8}), euclidean(5, 8)}));
  p.set(duration, swayed(steps({s.ms_of_ticks(44)}), s.ms_of_ticks(22), s.dice.pick({24, 40})));
  p.set(gain, s.dice.pick({steps({0, -5, -3}), steps({0, -6, -2, -5})}));
  p.set(pan, swayed(around(side), 0.2, 6));
  s.add(p, db);
}

void add_melody(Sketch& s, int note, int shortest_wait, double db) {
  Part p = pluck(s, "Melody", note);
  p.set(ticks, cycling(s.dice.riff(), shortest_wait, 3 * shortest_wait, shortest_wait));
  s.play_melody(p, cycling(s.dice.wander(), -3, 14), note);
  p.set(duration, cycling(s.dice.wander(), s.ms_of_ticks(3 * shortest_wait),
                          s.ms_of_ticks(8 * shortest_wait)));
  p.set(chance, in_sections(steps({1}), Combine::multiply, {1, 0.9, 0.5, 1}, 32));
  p.set(pan, cycling(s.dice.wander(), -0.9, 0.9));
  s.add(p, db);
}

void add_blips(Sketch& s, double db) {
  Part p("Blips", Trigger::ticks, s.dice.pick({sine, square, triangle}), gated);
  p.set(ticks, cycling(s.dice.wander(), 4, 20, 4));
  const int note = s.dice.between(72, 82);
  s.play_melody(p, cycling(s.dice.wander(), -12, 19), note);
  p.set(duration, cycling(s.dice.riff(), 15, 90));
  p.set(glide, steps_from(s.dice, 7, {0, 0, 0, 0, 12, -24}));
  p.set(chance, in_sections(steps({1}), Combine::multiply, {0.5, 0.9, 0.3, 1}, 16));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_bells(Sketch& s, std::string_view name, int note, int wait, double side, double db) {
  const bool recorded = note >= 72 && s.dice.percent(60);
  Part p(name, Trigger::ticks, recorded ? bell : sine, struck);
  if (!recorded) {
    p.modulate(s.dice.pick({1.41, 2.76, 3.5, 4.0, 5.4}), any(0.8, 2.2));
  }
  const double w = wait;
  p.set(ticks, steps_from(s.dice, s.dice.pick({3, 4, 5}), {w, w, w, 2 * w}));
  s.play_melody(p, cycling(s.dice.percent(50) ? s.dice.riff() : s.dice.wander(), -1, 13), note);
  p.set(duration, three_digits(900 + 5 * s.ms_of_ticks(wait)));
  p.set(gain, any(-6, 0));
  p.set(pan, around(side));
  s.add(p, db);
}

void add_chimes(Sketch& s, double db) {
  Part p("Chimes", Trigger::poisson, chime, struck);
  p.set(density, swayed(steps({5}), 4, s.dice.pick({10, 14, 22}), 90));
  s.play_melody(p, any(-7, 7), 88);
  p.set(duration, any(900, 2000));
  p.set(gain, any(-14, 0));
  p.set(pan, any(-1, 1));
  s.add(p, db);
}

void add_gong(Sketch& s, double db) {
  Part p("Gong", Trigger::ticks, sine, struck);
  const int wait = s.dice.pick({128, 128, 256});
  p.set(ticks, wait);
  p.play(steps({0, s.dice.pick({7.0, -5.0, 12.0})}), s.key.tonic_near(45));
  p.modulate(s.dice.pick({1.41, 1.5, 2.01}), any(1.5, 3));
  p.set(duration, s.ms_of_ticks(2.5 * wait));
  s.add(p, db);
}

}  // namespace quern::seeds
