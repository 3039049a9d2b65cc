// From a generator's number to a draw's value: curve, range, keyframes and quantiser.
#pragma once

#include <cstdint>

#include "engine/sequence/image.h"

namespace quern {

/// A generator's u = x/top, kept as a fraction so that no bin edge depends on rounding. For an LCG
/// both are whole; any other generator has a top of 1.
struct Fraction {
  double x = 0;
  double top = 1;
};

/// `timeline_time` matters only to a draw with keyframes.
double drawn_value(image::Block block, const image::Step& step, Fraction u, double timeline_time);

/// The limits of the draw at that time.
Range drawn_range(image::Block block, const image::Step& step, double timeline_time);

}  // namespace quern
