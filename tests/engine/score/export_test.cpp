#include <catch2/catch_approx.hpp>

#include "engine/score/chart_export.h"
#include "tests/engine/score/support.h"

namespace quern::test {
namespace {

using Catch::Approx;

Patch plain_patch() { return {.sources = {Source{}}, .streams = {Stream{}}}; }

std::string obstacle(const Patch& patch) { return chart_from_piece({patch}, 1).error().message; }

TEST_CASE("grains come back from their chart, those before time 0 too") {
  std::vector<Grain> grains(3, default_grain());
  grains[0].time = 1.0 / 3;
  grains[0][LaneId::pitch] = 12;
  grains[0][LaneId::pan] = -0.5;
  grains[0][LaneId::distance] = 0.5;
  grains[1].time = -0.0125;
  grains[1][LaneId::gain] = -20;
  grains[2].time = 2;
  const auto text = chart_from_grains(grains, plain_score_patch(), 3, 44100);
  REQUIRE(static_cast<bool>(text));
  const Piece piece = chart(*text);
  const auto back = grains_of(piece);
  REQUIRE(microseconds(back) == std::vector<long>{-12500, 333333, 2000000});
  CHECK(back[0][LaneId::gain] == Approx(-20));
  CHECK(back[1][LaneId::frequency] == 880);
  CHECK(back[1][LaneId::pan] == -0.25);
  CHECK(piece.score->seconds == 3);
  CHECK(piece.score->rate == 44100);
}

TEST_CASE("no grains make a silent chart") {
  const auto text = chart_from_grains({}, plain_score_patch(), 2);
  REQUIRE(static_cast<bool>(text));
  CHECK(chart(*text).score->grains == 0);
}

TEST_CASE("an export names everything that a chart cannot hold") {
  Patch patch = plain_patch();
  CHECK(obstacle(patch).empty());
  auto& lanes = patch.streams[0].lanes;
  const Lane alternating{.steps = {{0}, {1}}};

  SECTION("treatments") {
    patch.speakers = 4;
    lanes[LaneId::glide] = fixed_lane(1);
    lanes[LaneId::lowpass] = fixed_lane(900);
    lanes[LaneId::mod_amount] = fixed_lane(1);
    patch.streams[0].modulation = Modulation::am;
    patch.streams[0].shaper = Shaper{.terms = {1, 1}};
    CHECK(obstacle(patch) ==
          "a chart cannot hold any number of speakers but 2, glides, filters, modulation or "
          "waveshaping");
  }
  SECTION("a recording, but only if a grain reads it") {
    patch.sources.push_back({.kind = SourceKind::factory, .name = "perc_bell"});
    CHECK(obstacle(patch).empty());
    lanes[LaneId::source] = alternating;
    CHECK(obstacle(patch) == "a chart cannot hold recordings");
  }
  SECTION("two waves and two envelopes") {
    patch.sources.push_back({.wave = Wave::harmonics, .harmonics = {1, 1}});
    patch.envelopes.push_back({.shape = {.kind = EnvelopeKind::expodec}});
    lanes[LaneId::source] = lanes[LaneId::envelope] = alternating;
    CHECK(obstacle(patch) == "a chart cannot hold more than one wave or more than one envelope");
  }
  SECTION("noise") {
    patch.sources[0].wave = Wave::noise;
    CHECK(has(obstacle(patch), "noise"));
  }
  SECTION("an envelope whose shape changes with the grain's length") {
    patch.envelopes[0].shape.kind = EnvelopeKind::asd;
    CHECK(obstacle(patch).empty());
    lanes[LaneId::duration] = Lane{.steps = {{20}, {30}}};
    CHECK(has(obstacle(patch), "different lengths"));
  }
}

TEST_CASE("an export can be cancelled") {
  CHECK_FALSE(chart_from_piece({plain_patch()}, 1, 48000, [](double) { return false; }));
}

}  // namespace
}  // namespace quern::test
