// Short ways to write lanes.
#pragma once

#include <vector>

#include "engine/compose/seeds/dice.h"
#include "engine/patch/lane.h"

namespace quern::seeds {

/// Roundings that match the controls' own.
double tenths(double value);
double three_digits(double value);

Lane steps(const std::vector<double>& values);
/// `count` steps, each any of `choices`.
Lane steps_from(Dice& dice, int count, std::initializer_list<double> choices);
/// Waits that spread `hits` as evenly as can be over `slots` sixteenths.
Lane euclidean(int hits, int slots);

Lane any(double low, double high, double quantize = 0);
Lane any_ratio(double low, double high);
Lane weighted(Range range, double quantize, const std::vector<double>& curve);
Lane cycling(const Lcg& lcg, double low, double high, double quantize = 0);
/// Glides to a new random value `hz` times a second.
Lane drifting(double low, double high, double hz);
/// A draw that moves through keyframes.
Step moving(const std::vector<Keyframe>& keyframes, bool log);

/// Adds a sine of this depth and period to the lane. It starts at `phase` degrees.
Lane swayed(Lane lane, double depth, double beats, double phase = 0);
/// Combines the lane with `values` in turn, each for an equal part of `beats`.
Lane in_sections(Lane lane, Combine combine, const std::vector<double>& values, double beats);
/// The duration of `cycles` cycles of the grain's frequency.
Lane cycles_long(double cycles);

}  // namespace quern::seeds
