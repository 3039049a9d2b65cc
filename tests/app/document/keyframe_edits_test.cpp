#include "app/document/keyframe_edits.h"

#include <algorithm>
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/dsp/random.h"
#include "engine/patch/address.h"
#include "engine/patch/validate.h"
#include "engine/sequence/distribution.h"
#include "tests/support/random_patch.h"

namespace quern {
namespace {

using Catch::Approx;

const Parameter& pitch = parameter(LaneId::pitch);

/// The share of a draw's values that lie within a range at one time.
double share_within(const Draw& draw, double time, Range range) {
  int count = 0;
  for (int i = 0; i < 200; ++i) {
    const double value = draw_value(draw, (i + 0.5) / 200, time);
    count += value >= range.low && value <= range.high ? 1 : 0;
  }
  return count / 200.0;
}

TEST_CASE("a step that starts to evolve keeps its values and its grid") {
  const Draw number = evolving({7}, pitch);
  CHECK(number.range == pitch.usual);
  CHECK(draw_value(number, 0.3, 5) == 7);

  const Draw fifths{.range = {-7, 7}, .curve = {1, 0, 3}, .quantize = 7};
  const Draw wider = evolving({.draw = fifths}, pitch);
  CHECK(wider.range == Range{-21, 24});
  for (const double u : {0.1, 0.2, 0.3, 0.9}) {
    CHECK(draw_value(wider, u, 5) == draw_value(fifths, u));
  }

  const Draw cutoff = evolving({0}, parameter(LaneId::lowpass));
  CHECK(draw_value(cutoff, 0.5) == 20000);
  CHECK(value_at_height(cutoff, 1.0 / 3) == Approx(200));
  CHECK(height_of_value(cutoff, 2000) == Approx(2.0 / 3));
}

TEST_CASE("a new keyframe changes nothing until it is moved") {
  Draw draw{.range = {-24, 24}, .keyframes = {{0, {0, 0}}, {10, {-10, 20}}}};
  REQUIRE(keyframe_at(draw, 4) == 1);
  CHECK(draw.keyframes[1] == Keyframe{4, {-4, 8}});
  CHECK(keyframe_at(draw, 4) == 1);
  CHECK(draw.keyframes[keyframe_at(draw, 15)] == Keyframe{15, {-10, 20}});
  move_keyframe(draw, 1, 99);
  CHECK(draw.keyframes[1].time == 10);
}

TEST_CASE("without its last keyframe a step is plain again") {
  for (const Step& plain : {Step{7}, Step{.draw = Draw{.range = {1, 2}, .curve = {1, 2}}}}) {
    Step step{.draw = evolving(plain, pitch)};
    remove_keyframe(step, 0);
    CHECK(step == plain);
  }
}

TEST_CASE("paint decides the values where it lies, and leaves other times alone") {
  Draw draw = evolving({-20}, pitch);
  const Brush brush;
  brush.stroke(draw, {4, 0.5}, {8, 1});
  CHECK(share_within(draw, 4, {-3, 6}) == 1);
  CHECK(share_within(draw, 6, {6, 18}) == 1);
  CHECK(share_within(draw, 8, {18, 24}) == 1);
  CHECK(share_within(draw, 3, {-20, -20}) == 1);
  CHECK(share_within(draw, 9, {-20, -20}) == 1);

  SECTION("a second stroke adds a second peak") {
    Draw two = evolving({0}, pitch);
    brush.stroke(two, {2, 0.25}, {5, 0.25});
    brush.stroke(two, {5, 0.75}, {2, 0.75});
    CHECK(share_within(two, 3.5, {-15, -9}) == 0.5);
    CHECK(share_within(two, 3.5, {9, 15}) == 0.5);
  }
  SECTION("erasing it all brings back what lies around it") {
    Brush{.radius = 1, .erases = true}.stroke(draw, {4, 0.5}, {8, 0.5});
    CHECK(share_within(draw, 6, {-20, -20}) == 1);
  }
}

TEST_CASE("the eraser cuts a hole in a mask") {
  Draw draw = evolving({.draw = Draw{.range = {-24, 24}}}, pitch);
  Brush{.erases = true}.stroke(draw, {2, 0.5}, {4, 0.5});
  CHECK(share_within(draw, 3, {-2, 2}) == 0);
  CHECK(share_within(draw, 3, {2, 24}) == 0.5);
  CHECK(share_within(draw, 6, {-6, 6}) == 0.25);
}

TEST_CASE("any step of any patch can be painted") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Patch patch = test::random_patch(seed, {.extremes = seed % 2 == 0});
    Random random(seed);
    for (const LaneId id : all_lanes) {
      const Parameter described = describe(patch, lane_address(0, id))->parameter;
      std::optional<Lane>& lane = patch.streams[0].lanes[id];
      lane = lane.value_or(fixed_lane(described.default_value));
      Draw draw = evolving(lane->steps[0], described);
      Brush{.erases = random.chance(0.3)}.stroke(draw, {random.between(0, 5), random.unit()},
                                                 {random.between(0, 5), random.unit()});
      lane->steps[0] = {.draw = draw};
    }
    const Status status = validate(patch);
    INFO(seed << ": " << status.error().message);
    CHECK(static_cast<bool>(status));
  }
}

}  // namespace
}  // namespace quern
