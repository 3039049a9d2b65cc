// What a draw gives, for editors. `time` is seconds on the timeline, and matters to keyframes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/patch/lane.h"

namespace quern {

/// The value for a generator's `u` from 0 to 1, through the curve, the range and the quantiser.
double draw_value(const Draw& draw, double u, double time = 0);

/// The first `count` values of a draw that has an LCG, exactly as a lane gets them.
std::vector<double> lcg_draw_values(const Draw& draw, std::size_t count, double time = 0);

/// Fills `bins` with the probability of each of as many equal slices of `view` (equal in ratio if
/// the draw is `log`), before quantising.
void draw_density(const Draw& draw, double time, Range view, std::span<float> bins);

/// The limits of the draw at that time: its tendency mask.
Range draw_range(const Draw& draw, double time);

}  // namespace quern
