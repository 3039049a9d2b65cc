#include "engine/compose/seeds/lane_shapes.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"

namespace quern::seeds {

double tenths(double value) { return std::round(value * 10) / 10 + 0.0; }

double three_digits(double value) { return round_to_digits(value, 3); }

Lane steps(const std::vector<double>& values) {
  Lane lane;
  for (const double value : values) {
    lane.steps.push_back({.value = value});
  }
  return lane;
}

Lane steps_from(Dice& dice, int count, std::initializer_list<double> choices) {
  std::vector<double> values(count);
  for (double& value : values) {
    value = dice.pick(choices);
  }
  return steps(values);
}

Lane euclidean(int hits, int slots) {
  const auto slot_of = [&](int hit) { return (hit * slots + hits - 1) / hits; };
  std::vector<double> waits(hits);
  for (int hit = 0; hit < hits; ++hit) {
    waits[hit] = 8 * (slot_of(hit + 1) - slot_of(hit));
  }
  return steps(waits);
}

Lane any(double low, double high, double quantize) { return weighted({low, high}, quantize, {}); }

Lane any_ratio(double low, double high) {
  Lane lane = any(three_digits(low), three_digits(high));
  lane.steps[0].draw->log = true;
  return lane;
}

Lane weighted(Range range, double quantize, const std::vector<double>& curve) {
  return drawn_lane({.range = range, .curve = curve, .quantize = quantize});
}

Lane cycling(const Lcg& lcg, double low, double high, double quantize) {
  Lane lane = any(low, high, quantize);
  lane.steps[0].draw->lcg = lcg;
  return lane;
}

Lane drifting(double low, double high, double hz) {
  Lane lane = any(low, high);
  lane.steps[0].draw->clock_hz = hz;
  lane.steps[0].draw->glide = true;
  return lane;
}

Step moving(const std::vector<Keyframe>& keyframes, bool log) {
  Range range = keyframes.front().range;
  for (const Keyframe& keyframe : keyframes) {
    range = {std::min(range.low, keyframe.range.low), std::max(range.high, keyframe.range.high)};
  }
  return {.draw = Draw{.range = range, .log = log, .keyframes = keyframes}};
}

Lane swayed(Lane lane, double depth, double beats, double phase) {
  lane.follow = {.lfo = {.beats = beats, .phase = phase}, .factor = depth, .combine = Combine::add};
  return lane;
}

Lane in_sections(Lane lane, Combine combine, const std::vector<double>& values, double beats) {
  Follow follow{.lfo = {.shape = LfoShape::saw, .beats = beats},
                .mapping = Mapping::points,
                .combine = combine};
  // Each step of the staircase comes a little early, so a grain on the bar line is safely past it.
  const auto count = static_cast<double>(values.size());
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double x = (std::round(2000 * static_cast<double>(i) / count) - 1002) / 1000;
    follow.points.push_back({x, values[i - 1]});
    follow.points.push_back({x, values[i]});
  }
  lane.follow = follow;
  return lane;
}

Lane cycles_long(double cycles) {
  Lane lane = steps({100});
  lane.follow = {
      .lane = LaneId::frequency, .mapping = Mapping::reciprocal, .factor = 1000 * cycles};
  return lane;
}

}  // namespace quern::seeds
