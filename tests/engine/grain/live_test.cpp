#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <numbers>

#include "engine/grain/live_buffer.h"
#include "tests/engine/grain/stage.h"

namespace quern::test {
namespace {

using enum LaneId;
constexpr double turn = 2 * std::numbers::pi;

/// Grains over a loop that is fed a signal of the frame number.
std::vector<float> granulate(const std::vector<Grain>& grains, int frames, double loop_seconds,
                             const std::function<double(int)>& input,
                             const std::function<bool(int)>& frozen, EnvelopeKind kind) {
  Stage stage{.source = {live_shape(loop_seconds, 48000)}, .envelope = {{kind}}};
  stage.source.block.resize(block_size(stage.source.shape));
  LiveBuffer loop(stage.source.shape, stage.source.block.data());
  stage.between = [&](Renderer&, int played) {
    std::vector<float> heard(quantum_frames);
    for (int n = 0; n < quantum_frames; ++n) {
      heard[n] = static_cast<float>(input(played - quantum_frames + n));
    }
    loop.record(heard.data(), heard.data(), frozen(played));
  };
  return stage.play(grains, frames)[0];
}

/// How far behind the head one grain reads at each of its frames. The input is its own frame
/// number.
std::vector<double> lags(Grain grain) {
  constexpr int onset = 24000;
  grain.time = onset / 48000.0;
  const auto out = granulate(
      {grain}, 2 * onset, 0.2, [](int n) { return n; }, [](int) { return false; },
      EnvelopeKind::rectangle);
  std::vector<double> behind;
  for (int n = onset; n < 2 * onset && out[n] != 0; ++n) {
    behind.push_back(n - static_cast<double>(out[n]));
  }
  return behind;
}

TEST_CASE("position, offset and delay all reach back from the head") {
  const auto behind = lags(grain_with({{position, 0.25}, {offset, 10}, {delay, 20}}));
  REQUIRE(behind.size() == 4800);
  CHECK(std::abs(behind.front() - 48 * 80) < 0.01);
  CHECK(std::abs(behind.back() - 48 * 80) < 0.01);
}

TEST_CASE("no grain crosses the record head, and only one that cannot fit is shortened") {
  for (const double semitones : {-24, 0, 7, 24}) {
    for (const double sweep : {-24, 0, 24}) {
      for (const int variant : {0, 1, 2, 3}) {
        const auto behind = lags(grain_with({{pitch, semitones},
                                             {glide, sweep},
                                             {reverse, variant % 2},
                                             {position, variant >> 1}}));
        const auto [least, most] = std::minmax_element(behind.begin(), behind.end());
        CAPTURE(semitones, sweep, variant);
        REQUIRE(!behind.empty());
        CHECK(*least > quantum_frames);
        CHECK(*most < 9600 + 1024);
        CHECK((behind.size() == 4800 || *most - *least > 9600));
      }
    }
  }
}

TEST_CASE("a sine stays smooth across wraps, a freeze and a thaw") {
  for (const double semitones : {-24, -5, 0, 12, 24}) {
    for (const double backward : {0, 1}) {
      std::vector<Grain> grains;
      for (int k = 0; k < 28; ++k) {
        grains.push_back(grain_with(
            {{pitch, semitones}, {reverse, backward}, {duration, 75}, {position, k % 3 / 2.0}},
            0.3 + k * 0.025));
      }
      const auto out = granulate(
          grains, 48000, 0.25, [](int n) { return std::sin(turn * 101 * n / 48000); },
          [](int n) { return n > 24000 && n < 36000; }, EnvelopeKind::hann);
      // The envelopes sum to 1.5, and they and the seams add some slope of their own.
      const double steepest = 1.5 * turn * (101 * std::exp2(semitones / 12) + 25) / 48000;
      CAPTURE(semitones, backward);
      CHECK(rms(out) > 0.05);
      CHECK(largest_step(out) < steepest);
    }
  }
}

}  // namespace
}  // namespace quern::test
