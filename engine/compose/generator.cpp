#include "engine/compose/generator.h"

#include "engine/dsp/random.h"

namespace quern {

Patch generate(std::uint32_t seed) {
  Random random(seed);
  Patch patch;
  patch.seed = seed;
  patch.tempo = 90 + random.below(50);
  patch.sources = {{.kind = SourceKind::factory, .name = "loop_tabla"}, {}};

  Stream drum{.name = "Drum", .trigger = Trigger::ticks};
  drum.lanes[LaneId::ticks] = drawn_lane({.range = {8, 24}, .quantize = 8, .lcg = Lcg{}});
  drum.lanes[LaneId::position] = drawn_lane({.range = {0, 0.5}, .lcg = Lcg{21, 7, 128, 1}});
  drum.lanes[LaneId::duration] = fixed_lane(100 + 10 * random.below(20));

  Stream tones{.name = "Tones", .trigger = Trigger::poisson};
  tones.lanes[LaneId::source] = fixed_lane(1);
  tones.lanes[LaneId::pitch] = Lane{.steps = {{0}, {7}, {12}, {3}}};
  tones.lanes[LaneId::gain] = fixed_lane(-20);
  tones.lanes[LaneId::pan] = drawn_lane({.range = {-1, 1}});

  patch.streams = {drum, tones};
  return patch;
}

}  // namespace quern
