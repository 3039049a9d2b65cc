#include "engine/patch/morph.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/patch/validate.h"
#include "tests/support/random_patch.h"

using namespace quern;
using Catch::Approx;

namespace {

Lane lane_between(LaneId id, std::optional<Lane> from, std::optional<Lane> to, double amount) {
  std::vector<Stream> a(1);
  std::vector<Stream> b(1);
  a[0].lanes[id] = std::move(from);
  b[0].lanes[id] = std::move(to);
  return *morph(a, b, amount)[0].lanes[id];
}

}  // namespace

TEST_CASE("Numbers morph by their taper, from the default where a lane is absent") {
  CHECK(lane_between(LaneId::pitch, {}, fixed_lane(12), 0.25) == fixed_lane(3));
  CHECK(lane_between(LaneId::pitch, {}, fixed_lane(12), 0.75) == fixed_lane(9));
  CHECK(lane_between(LaneId::frequency, fixed_lane(100), fixed_lane(400), 0.5) == fixed_lane(200));
  CHECK(lane_between(LaneId::ticks, fixed_lane(8), fixed_lane(13), 0.25) == fixed_lane(9));
  CHECK(lane_between(LaneId::lowpass, {}, fixed_lane(200), 0.5) == fixed_lane(2000));
}

TEST_CASE("A number opens into a draw, and curves blend by their shares") {
  CHECK(lane_between(LaneId::pan, fixed_lane(0), drawn_lane({.range = {-1, 1}}), 0.25) ==
        drawn_lane({.range = {-0.25, 0.25}}));
  CHECK(lane_between(LaneId::pan, drawn_lane({.curve = {50, 0}}), drawn_lane({.curve = {0, 1}}),
                     0.2) == drawn_lane({.curve = {0.8, 0.2}}));
}

TEST_CASE("An index changes half way, and never passes through a third value") {
  CHECK(lane_between(LaneId::source, fixed_lane(0), fixed_lane(4), 0.49) == fixed_lane(0));
  CHECK(lane_between(LaneId::source, fixed_lane(0), fixed_lane(4), 0.5) == fixed_lane(4));
}

TEST_CASE("An index that follows a moving lane stays among the sources") {
  Patch patch{.sources = {{}, {.wave = Wave::saw}}, .streams = {{}}};
  std::vector<Stream> to(1);
  to[0].lanes[LaneId::pitch] = fixed_lane(24);
  patch.streams[0].lanes[LaneId::pitch] = drawn_lane({.range = {0, 1}});
  patch.streams[0].lanes[LaneId::source] = Lane{{{}}, Follow{.lane = LaneId::pitch}};
  REQUIRE(validate(patch));
  patch.streams = morph(patch.streams, to, 0.25);
  CHECK(validate(patch).error().message == "");
}

TEST_CASE("A stream that one scene lacks fades in") {
  const std::vector<Stream> two{{}, {.level = -10}};
  for (const auto& [amount, level] : {std::pair{0.1, -30.0}, {0.5, -16.02}, {0.9, -10.92}}) {
    const auto streams = morph({{}}, two, amount);
    REQUIRE(streams.size() == 2);
    CHECK_FALSE(streams[1].mute);
    CHECK(streams[1].level == Approx(level).margin(0.01));
  }
}

TEST_CASE("A morph of random scenes is exact at its ends and valid between") {
  int morphs = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Patch patch = test::random_patch(seed, {.extremes = seed % 2 == 1});
    if (patch.scenes.empty()) {
      continue;
    }
    ++morphs;
    const auto from = patch.streams;
    const auto to = patch.scenes[0].streams;
    REQUIRE(morph(from, to, 0) == from);
    REQUIRE(morph(from, to, 1) == to);
    for (const double amount : {1e-9, 0.3, 0.5, 0.999}) {
      patch.streams = morph(from, to, amount);
      REQUIRE(validate(patch).error().message == "");
    }
  }
  CHECK(morphs > 20);
}
