#include "engine/dsp/math.h"

#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "engine/dsp/random.h"

namespace quern {
namespace {

/// The largest value of `error` over a range.
template <typename Error>
double worst(double low, double high, Error error) {
  Random random(1);
  double largest = 0;
  for (int i = 0; i < 20000; ++i) {
    largest = std::max(largest, std::abs(error(random.between(low, high))));
  }
  return largest;
}

TEST_CASE("our elementary functions agree with libm") {
  constexpr double turn = 2 * math::pi;
  CHECK(worst(-60, 60, [](double x) { return math::exp2(x) / std::exp2(x) - 1; }) < 1e-15);
  CHECK(worst(1e-9, 1e3, [](double x) { return math::log2(x) - std::log2(x); }) < 4e-15);
  CHECK(worst(-2, 2, [](double x) { return math::sin_turns(x) - std::sin(turn * x); }) < 3e-15);
  CHECK(worst(-2, 2, [](double x) { return math::cos_turns(x) - std::cos(turn * x); }) < 3e-15);
  CHECK(worst(-0.5, 0.5, [](double x) {
          return math::atan2_turns(std::sin(turn * x), std::cos(turn * x)) - x;
        }) < 1e-15);
}

TEST_CASE("octaves and quarter turns are exact") {
  CHECK(math::semitones_to_ratio(-24) == 0.25);
  CHECK(math::db_to_gain(0) == 1);
  CHECK(math::log2(1024) == 10);
  CHECK(math::sin_turns(0.75) == -1);
  CHECK(math::cos_turns(0.25) == 0);
}

TEST_CASE("the random sequence is SplitMix64") {
  // The first outputs of the reference generator from the state 1234567.
  CHECK(random_bits(1234567, 0) == 6457827717110365317U);
  CHECK(random_bits(1234567, 1) == 3203168211198807973U);
}

}  // namespace
}  // namespace quern
