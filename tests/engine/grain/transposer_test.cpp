#include "engine/grain/transposer.h"

#include <catch2/catch_test_macros.hpp>
#include <cmath>

namespace quern {
namespace {

TEST_CASE("a transposition's ratio is 2^(semitones/12), and exact at octaves") {
  const Transposer transposer;
  double worst = 0;
  for (int cents = -8000; cents <= 8000; cents += 5) {
    const double error = transposer.ratio(cents / 100.0) / std::exp2(cents / 1200.0) - 1;
    worst = std::fmax(worst, std::abs(error));
  }
  CHECK(worst < 1e-14);
  for (int octave = -6; octave <= 6; ++octave) {
    CHECK(transposer.ratio(12 * octave) == std::ldexp(1, octave));
  }
}

}  // namespace
}  // namespace quern
