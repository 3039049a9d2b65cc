// Interval arithmetic over a lane's steps and whatever it follows.
#include <algorithm>
#include <cmath>

#include "engine/patch/validate.h"

namespace quern {
namespace {

constexpr Range nothing{1e100, -1e100};
constexpr Range everything{-1e100, 1e100};

Range including(Range range, double value) {
  return {std::min(range.low, value), std::max(range.high, value)};
}

Range joined(Range a, Range b) { return including(including(a, b.low), b.high); }
Range sum(Range a, Range b) { return {a.low + b.low, a.high + b.high}; }

Range product(Range a, Range b) {
  Range result = nothing;
  for (const double corner : {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high}) {
    result = including(result, std::clamp(corner, everything.low, everything.high));
  }
  return result;
}

Range step_bounds(const Step& step) {
  if (!step.draw) {
    return {step.value, step.value};
  }
  const Draw& draw = *step.draw;
  if (draw.keyframes.empty()) {
    if (draw.quantize <= 0) {
      return draw.range;
    }
    const double steps = std::floor((draw.range.high - draw.range.low) / draw.quantize + 1e-9);
    return {draw.range.low, draw.range.low + steps * draw.quantize};
  }
  Range bounds = nothing;
  for (const Keyframe& keyframe : draw.keyframes) {
    bounds = joined(bounds, keyframe.range);
  }
  return bounds;
}

Range followed_bounds(const Stream& stream, const Follow& follow) {
  if (follow.mapping == Mapping::points) {
    Range bounds = nothing;
    for (const Point& point : follow.points) {
      bounds = including(bounds, point.y);
    }
    return bounds;
  }
  Range x = follow.lane ? lane_bounds(stream, *follow.lane) : Range{-1, 1};
  if (follow.mapping == Mapping::reciprocal) {
    x = x.low > 1e-100 || x.high < -1e-100 ? Range{1 / x.high, 1 / x.low} : everything;
  }
  return sum(product(x, {follow.factor, follow.factor}), {follow.shift, follow.shift});
}

}  // namespace

std::optional<LaneId> leader_of(const Stream& stream, LaneId id) {
  const auto& lane = stream.lanes[id];
  return lane && lane->follow ? lane->follow->lane : std::nullopt;
}

Range lane_bounds(const Stream& stream, LaneId id) {
  const Parameter& row = parameter(id);
  const auto& lane = stream.lanes[id];
  if (!lane) {
    return {row.default_value, row.default_value};
  }
  Range bounds = nothing;
  for (const Step& step : lane->steps) {
    bounds = joined(bounds, step_bounds(step));
  }
  if (lane->follow) {
    const Range followed = followed_bounds(stream, *lane->follow);
    bounds = lane->follow->combine == Combine::replace ? followed
             : lane->follow->combine == Combine::add   ? sum(bounds, followed)
                                                       : product(bounds, followed);
  }
  const auto held = [&](double value) {
    value = std::clamp(value, row.allowed.low, row.allowed.high);
    return row.taper == Taper::whole ? std::round(value) : value;
  };
  return {held(bounds.low), held(bounds.high)};
}

}  // namespace quern
