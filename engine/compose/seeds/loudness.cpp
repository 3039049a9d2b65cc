#include "engine/compose/seeds/loudness.h"

#include <vector>

#include "engine/dsp/math.h"

namespace quern::seeds {
namespace {

using Values = std::vector<double>;

Values typical_values(const Stream& stream, LaneId id);

void add_spread(Values& values, Range range, bool log) {
  for (const double u : {0.125, 0.375, 0.625, 0.875}) {
    values.push_back(log ? range.low * math::pow(range.high / range.low, u)
                         : range.low + u * (range.high - range.low));
  }
}

Values followed_values(const Stream& stream, const Follow& follow) {
  Values values;
  if (follow.mapping == Mapping::points) {
    for (const Point& point : follow.points) {
      values.push_back(point.y);
    }
    return values;
  }
  values = follow.lane ? typical_values(stream, *follow.lane) : Values{-0.92, -0.38, 0.38, 0.92};
  for (double& x : values) {
    x = follow.shift + follow.factor * (follow.mapping == Mapping::reciprocal ? 1 / x : x);
  }
  return values;
}

/// Values that are all about equally likely.
Values typical_values(const Stream& stream, LaneId id) {
  const std::optional<Lane>& lane = stream.lanes[id];
  if (!lane) {
    return {parameter(id).default_value};
  }
  Values own;
  for (const Step& step : lane->steps) {
    if (!step.draw) {
      add_spread(own, {step.value, step.value}, false);
    } else if (step.draw->keyframes.empty()) {
      add_spread(own, step.draw->range, step.draw->log);
    } else {
      for (const Keyframe& keyframe : step.draw->keyframes) {
        add_spread(own, keyframe.range, step.draw->log);
      }
    }
  }
  if (!lane->follow) {
    return own;
  }
  Values values;
  const Combine combine = lane->follow->combine;
  for (const double followed : followed_values(stream, *lane->follow)) {
    for (const double value : own) {
      values.push_back(combine == Combine::add        ? value + followed
                       : combine == Combine::multiply ? value * followed
                                                      : followed);
    }
  }
  return values;
}

double mean(const Values& values) {
  double sum = 0;
  for (const double value : values) {
    sum += value;
  }
  return sum / static_cast<double>(values.size());
}

}  // namespace

double expected_db(const Stream& stream, double tempo, double envelope_power) {
  const auto typical = [&](LaneId id) { return mean(typical_values(stream, id)); };
  Values powers = typical_values(stream, LaneId::gain);
  for (double& power : powers) {
    power = math::db_to_gain(2 * power);
  }
  const double triggers = stream.trigger == Trigger::ticks
                              ? tempo * 32 / 60 / typical(LaneId::ticks)
                              : typical(LaneId::density);
  const double overlap = triggers * typical(LaneId::copies) * typical(LaneId::chance) *
                         typical(LaneId::duration) * typical(LaneId::stretch) / 1000;
  return 10 * math::log10(overlap * mean(powers) * envelope_power / 2);
}

}  // namespace quern::seeds
