#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include <hwy/targets.h>

#include "engine/dsp/random.h"
#include "tests/engine/grain/stage.h"

namespace quern::test {
namespace {

using enum LaneId;

/// Any value that the lane allows, often an extreme one.
double any_value(LaneId lane, Random& random) {
  const Parameter& row = parameter(lane);
  const double value = random.chance(0.5)   ? row.default_value
                       : random.chance(0.8) ? random.between(row.usual.low, row.usual.high)
                       : random.chance(0.5) ? row.allowed.low
                                            : row.allowed.high;
  return row.taper == Taper::whole ? std::round(value) : value;
}

TEST_CASE("every SIMD target gives the same finite bits, whatever the grains") {
  Random random(3);
  const std::vector<PreparedSource> sources{
      prepare_wave(Wave::sine), prepare_wave(Wave::saw), recording_of({sine(900, 48000, 5)}),
      recording_of({sine(900, 44100, 9001), sine(5000, 44100, 9001)}, 44100)};
  for (int trial = 0; trial < 88; ++trial) {
    Stage stage{.rate = trial % 5 == 0 ? 8000.0 : 48000.0,
                .speakers = trial % 3 == 0 ? 1 + random.below(16) : 2,
                .source = sources[trial % 4],
                .envelope = {{static_cast<EnvelopeKind>(trial % 11)}, {{0, 0}, {0.3, 1}, {1, 0}}},
                .voicing = {.interpolation = static_cast<Interpolation>(random.below(3)),
                            .modulation = static_cast<Modulation>(random.below(5)),
                            .envelope_scales_mod = random.chance(0.3),
                            .shaper_terms = random.chance(0.2) ? 4U : 0U,
                            .shaper = {0.1F, 0.5F, 0.3F, 0.2F}},
                .modulator = sources[random.below(4)]};
    std::vector<Grain> grains(40, default_grain());
    for (std::size_t k = 0; k < grains.size(); ++k) {
      grains[k].time = (static_cast<double>(k) + random.unit()) * 10 / stage.rate;
      for (const LaneId lane : all_lanes) {
        grains[k][lane] = k % 2 == 0 || lane == pitch ? any_value(lane, random) : grains[k][lane];
      }
    }
    const auto best = stage.play(grains, 700);
    CAPTURE(trial);
    CHECK(std::isfinite(peak(best[0])));
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      CAPTURE(hwy::TargetName(target));
      CHECK((stage.play(grains, 700) == best));
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

}  // namespace
}  // namespace quern::test
