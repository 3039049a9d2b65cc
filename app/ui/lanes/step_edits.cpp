#include "app/ui/lanes/step_edits.h"

#include <algorithm>
#include <cmath>

#include "app/ui/values.h"
#include "engine/patch/values.h"

namespace quern::ui {
namespace {

Draw draw_round(double value, const Parameter& parameter) {
  const Range span = span_with(parameter, value);
  if (parameter.taper == Taper::whole && span.high - span.low <= 8) {
    return {.range = span, .quantize = 1};
  }
  const double middle = std::clamp(travel_of_value(parameter, span, value), 0.25, 0.75);
  const double reach = parameter.taper == Taper::linear && parameter.unit != "dB" ? 0.25 : 0.1;
  const double centre = reach < 0.25 ? travel_of_value(parameter, span, value) : middle;
  return {.range = {slider_value(parameter, span, centre - reach, false),
                    slider_value(parameter, span, centre + reach, false)},
          .quantize = parameter.taper == Taper::whole ? 1.0 : 0.0,
          .log = parameter.taper == Taper::log && span.low > 0};
}

}  // namespace

Range extent_of(const Step& step) {
  return step.draw ? step.draw->range : Range{step.value, step.value};
}

Parameter lane_parameter(const Patch& patch, LaneId lane) {
  Parameter row = parameter(lane);
  if (lane == LaneId::source || lane == LaneId::envelope) {
    const std::size_t count =
        lane == LaneId::source ? patch.sources.size() : patch.envelopes.size();
    row.usual = row.allowed = {0, static_cast<double>(count) - 1};
  }
  return row;
}

Range lane_span(const Parameter& parameter, const Lane& lane) {
  Parameter widened = parameter;
  if (parameter.name == "ticks") {
    widened.usual = {1, 32};  // Most rhythms lie within a beat.
  }
  for (const Step& step : lane.steps) {
    widened.usual = span_with(widened, extent_of(step).low);
    widened.usual = span_with(widened, extent_of(step).high);
  }
  return widened.usual;
}

double slider_value(const Parameter& parameter, Range span, double travel, bool fine) {
  const double value = value_at_travel(parameter, span, std::clamp(travel, 0.0, 1.0));
  const bool coarse = !fine && (parameter.unit == "st" || parameter.unit == "dB");
  return snap_value(parameter, coarse ? std::round(value) : value);
}

Range slid_range(const Parameter& parameter, Range span, Range range, double travel) {
  const double low = travel_of_value(parameter, span, range.low);
  const double high = travel_of_value(parameter, span, range.high);
  travel = std::clamp(travel, -low, 1 - high);
  const double new_low = slider_value(parameter, span, low + travel, false);
  if (parameter.taper == Taper::log) {
    return {new_low, slider_value(parameter, span, high + travel, false)};
  }
  return {new_low, snap_value(parameter, new_low + range.high - range.low, true)};
}

void resize_lane(Lane& lane, int steps) {
  const std::size_t had = lane.steps.size();
  lane.steps.resize(static_cast<std::size_t>(std::clamp(steps, 1, limits::steps)));
  for (std::size_t i = had; i < lane.steps.size(); ++i) {
    lane.steps[i] = lane.steps[i - had];
  }
}

void centre_position(Stream& stream, double position) {
  std::optional<Lane>& lane = stream.lanes[LaneId::position];
  if (!lane) {
    lane = fixed_lane(0);
  }
  std::vector<double*> values;
  for (Step& step : lane->steps) {
    if (!step.draw) {
      values.push_back(&step.value);
      continue;
    }
    values.insert(values.end(), {&step.draw->range.low, &step.draw->range.high});
    for (Keyframe& keyframe : step.draw->keyframes) {
      values.insert(values.end(), {&keyframe.range.low, &keyframe.range.high});
    }
  }
  Range all{1, 0};
  for (const double* value : values) {
    all = {std::min(all.low, *value), std::max(all.high, *value)};
  }
  const double shift = std::clamp(position - (all.low + all.high) / 2, -all.low, 1 - all.high);
  if (std::abs(shift) < 0.001) {
    return;
  }
  for (double* value : values) {
    const double moved = snap_value(parameter(LaneId::position), *value + shift);
    *value = *value > 0 && moved == 0 && values.size() > 1 ? 0.001 : moved;  // A draw may be log.
  }
}

StepKind kind_of(const Step& step) {
  return !step.draw ? StepKind::fixed : step.draw->lcg ? StepKind::lcg : StepKind::random;
}

void set_kind(Step& step, StepKind kind, const Parameter& parameter) {
  if (kind == StepKind::fixed) {
    const Range range = extent_of(step);
    const double middle = step.draw && step.draw->log ? std::sqrt(range.low * range.high)
                                                      : (range.low + range.high) / 2;
    step = {.value = step.draw ? snap_value(parameter, middle) : step.value};
    return;
  }
  if (!step.draw) {
    step = {.draw = draw_round(step.value, parameter)};
  }
  step.draw->lcg =
      kind == StepKind::lcg ? std::optional(step.draw->lcg.value_or(Lcg{})) : std::nullopt;
}

}  // namespace quern::ui
