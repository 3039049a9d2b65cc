#include "engine/compose/seeds/parts.h"

namespace quern::seeds {

using enum LaneId;

namespace {

Lane strokes(const Lcg& lcg, const Material& loop) {
  return cycling(lcg, loop.region.low, loop.region.high, 0.125);
}

}  // namespace

void add_kick(Sketch& s, double db) {
  Part p("Kick", Trigger::ticks, sine, struck);
  const int hits = s.dice.pick({2, 3, 4, 4, 5, 6});
  p.set(ticks, euclidean(hits, 16));
  p.play(steps({0}), s.key.tonic_near(47));
  p.set(glide, -s.dice.between(36, 54));
  p.set(duration, 10 * s.dice.between(32, 48));
  s.add(p, db);
}

void add_hats(Sketch& s, double db) {
  Part p("Hats", Trigger::ticks, noise, struck);
  p.set(ticks, s.dice.pick({steps({8}), steps({9, 7}), steps({16, 8, 8}), steps({8, 8, 4, 4, 8})}));
  p.set(duration, steps_from(s.dice, s.dice.pick({6, 8}), {50, 60, 90, 120, 260}));
  p.set(gain, steps({-3, -9, 0, -7}));
  p.set(highpass, 500 * s.dice.between(11, 16));
  p.set(pan, cycling(s.dice.wander(), -0.7, 0.7));
  s.add(p, db);
}

void add_lcg_drums(Sketch& s, const Material& loop, double db) {
  Part p("Drums", Trigger::ticks, loop, gated);
  // Every other wait is drawn, which keeps the rhythm near the beat.
  Lane waits = steps({8, 8, 8, 8});
  waits.steps[1] = cycling(s.dice.riff(), 8, 16, 8).steps[0];
  waits.steps[3] = cycling(s.dice.wander(), 8, 24, 8).steps[0];
  p.set(ticks, waits);
  p.set(position, strokes(s.dice.riff(), loop));
  p.set(duration, cycling(s.dice.wander(), s.ms_of_ticks(5), s.ms_of_ticks(11)));
  p.set(pitch, steps_from(s.dice, s.dice.pick({5, 7, 9}), {0, 0, 0, 0, 0, 5, 7, 12, -5}));
  p.set(gain, steps_from(s.dice, s.dice.pick({3, 4, 6}), {0, 0, -2, -4}));
  p.set(pan, cycling(s.dice.wander(), -0.8, 0.8));
  s.add(p, db);
}

void add_stutter(Sketch& s, const Material& loop, double db) {
  Part p("Stutter", Trigger::ticks, loop, gated);
  // Rolls that fill whole sixteenths, each grain as long as its wait.
  std::vector<double> waits;
  for (int filled = 0; filled < 128;) {
    const int wait = waits.size() < 40 ? s.dice.pick({2, 4, 4, 8, 8, 8, 16, 16}) : 8;
    const int span = wait == 16 && filled < 120 ? 16 : 8;
    waits.insert(waits.end(), wait < span ? span / wait : 1, wait < span ? wait : span);
    filled += span;
  }
  p.set(ticks, steps(waits));
  Lane length = steps({100});
  length.follow = {.lane = ticks, .factor = s.ms_of_ticks(0.9)};
  p.set(duration, length);
  // On a clock of eighth notes, so that a roll repeats one stroke.
  Lane slices = strokes(s.dice.wander(), loop);
  slices.steps[0].draw->clock_hz = s.patch.tempo / 30;
  p.set(position, slices);
  p.set(pitch, steps_from(s.dice, s.dice.pick({7, 11, 13}), {0, 0, 0, 0, 0, 12, -12, 7, 19}));
  p.set(chance, in_sections(steps({1}), Combine::multiply, {1, 0.9, 1, 0.45}, 16));
  p.set(pan, cycling(s.dice.wander(), -0.9, 0.9));
  s.add(p, db);
}

void add_slow_beat(Sketch& s, const Material& loop, double db) {
  Part p("Beat", Trigger::ticks, loop, gated);
  p.set(ticks, s.dice.pick({steps({16}), steps({18, 14}), steps({16, 8, 8, 16, 16})}));
  p.set(position, strokes(s.dice.riff(), loop));
  p.set(duration, s.ms_of_ticks(9));
  p.set(pitch, -s.dice.between(3, 8));
  p.set(lowpass, swayed(steps({3200}), 2000, 32));
  p.set(chance, steps({1, 0.7, 1, 0.5}));
  p.set(pan, any(-0.3, 0.3));
  s.add(p, db);
}

void add_clicks(Sketch& s, double db) {
  Part p("Clicks", Trigger::ticks, noise, smooth);
  p.set(ticks, steps_from(s.dice, s.dice.pick({5, 7, 9}), {2, 2, 4, 4, 8}));
  p.set(duration, any_ratio(2, 14));
  p.set(highpass, cycling(s.dice.wander(), 2000, 9000));
  p.set(resonance, 0.5);
  p.set(chance, swayed(steps({0.6}), 0.4, s.dice.pick({3, 6, 8})));
  p.set(pan, steps({-0.9, 0.9, 0}));
  s.add(p, db);
}

}  // namespace quern::seeds
