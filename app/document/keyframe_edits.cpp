#include "app/document/keyframe_edits.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/dsp/math.h"
#include "engine/sequence/distribution.h"

namespace quern {
namespace {

/// Weights are whole and small, so that a painting makes a short link.
constexpr double full_weight = 9;
constexpr int time_digits = 9;
constexpr int value_digits = 6;

/// Widens a range in whole steps of the quantiser, so that its grid stays where it is.
Range widened(const Draw& draw, Range wanted) {
  Range range = draw.range;
  const double low = draw.log && wanted.low <= 0 ? range.low : std::min(range.low, wanted.low);
  range.low =
      draw.quantize > 0
          ? std::max(low, range.low - draw.quantize * std::floor((range.low - low) / draw.quantize))
          : low;
  range.high = std::max(range.high, wanted.high);
  return range;
}

std::vector<double> weights_at(const Draw& draw, double time, Range range) {
  std::array<float, Brush::rows> density{};
  draw_density(draw, time, range, density);
  const float top = std::max(*std::max_element(density.begin(), density.end()), 1e-9F);
  std::vector<double> weights;
  for (const float share : density) {
    weights.push_back(std::round(share / top * full_weight));
  }
  return weights;
}

auto first_from(std::vector<Keyframe>& keyframes, double time) {
  return std::find_if(keyframes.begin(), keyframes.end(),
                      [time](const Keyframe& key) { return key.time >= time; });
}

/// The draw at one moment, as a keyframe.
Keyframe snapshot(Draw& draw, double time) {
  const auto later = first_from(draw.keyframes, time);
  const Keyframe& after = later == draw.keyframes.end() ? later[-1] : *later;
  const Keyframe& before =
      later == draw.keyframes.begin() || after.time == time ? after : later[-1];
  const Range range = before.range == after.range ? after.range : draw_range(draw, time);
  Keyframe key{time, range, after.curve};
  if (before.range != after.range) {
    key.range = {round_to_digits(range.low, value_digits),
                 round_to_digits(range.high, value_digits)};
  }
  if (before.curve != after.curve) {
    key.curve = weights_at(draw, time, range);
  }
  return key;
}

/// Paints the heights from `low` to `high` in one column.
void dab(const Brush& brush, Draw& draw, double column, double low, double high) {
  const auto time_of = [&](double index) {
    return round_to_digits(index * brush.column_seconds, time_digits);
  };
  const double time = time_of(column);
  const Keyframe old = snapshot(draw, time);
  // Paint takes the place of a plain value or mask, and adds to a curve.
  std::vector<double> weights(Brush::rows);
  if (old.range == draw.range && old.curve.size() == Brush::rows &&
      *std::max_element(old.curve.begin(), old.curve.end()) <= full_weight) {
    weights = old.curve;
  } else if (brush.erases || !old.curve.empty()) {
    weights = weights_at(draw, time, draw.range);
  }
  const std::vector<double> before = weights;
  for (std::size_t row = 0; row < Brush::rows; ++row) {
    const double height = (static_cast<double>(row) + 0.5) / Brush::rows;
    const double away = std::max({low - height, height - high, 0.0}) / brush.radius;
    const double weight = std::round(full_weight * std::max(0.0, 1 - away * away));
    if (weight > 0) {
      weights[row] = brush.erases ? 0 : std::max(weights[row], weight);
    }
  }
  if (weights == before) {
    return;
  }

  // A column that is erased to nothing takes after its neighbours.
  const bool empty = *std::max_element(weights.begin(), weights.end()) == 0;
  for (const double beside : {column - 1, column + 1}) {
    if (beside >= 0 && !empty) {
      keyframe_at(draw, time_of(beside));
    }
  }
  const auto first = first_from(draw.keyframes, time_of(column - 0.5));
  const auto last = first_from(draw.keyframes, time_of(column + 0.5));
  if (!empty) {
    draw.keyframes.insert(draw.keyframes.erase(first, last),
                          {time, draw.range, std::move(weights)});
  } else if (first != draw.keyframes.begin() || last != draw.keyframes.end()) {
    draw.keyframes.erase(first, last);
  }
}

}  // namespace

Draw evolving(const Step& step, const Parameter& parameter) {
  Draw draw = step.draw.value_or(Draw{});
  if (!step.draw) {
    // A filter that is off has a cutoff of 0, which no log scale reaches.
    const bool log = parameter.taper == Taper::log;
    const double open = parameter.name == "lowpass" ? parameter.usual.high : parameter.usual.low;
    const double value = log && step.value <= 0 ? open : step.value;
    const bool whole = parameter.taper == Taper::whole;
    draw.range = whole ? Range{std::round(value), std::round(value)} : Range{value, value};
    draw.quantize = whole ? 1 : 0;
    draw.log = log;
  }
  if (draw.keyframes.empty()) {
    draw.keyframes.push_back({0, draw.range, std::move(draw.curve)});
    draw.curve.clear();
    draw.range = widened(draw, parameter.usual);
  }
  for (const Keyframe& key : draw.keyframes) {
    draw.range = widened(draw, key.range);
  }
  if (draw.range.low == draw.range.high) {
    draw.range = widened(draw, parameter.usual);
  }
  return draw;
}

double value_at_height(const Draw& draw, double up) {
  const auto [low, high] = draw.range;
  return std::clamp(draw.log ? low * math::pow(high / low, up) : low + up * (high - low), low,
                    high);
}

double height_of_value(const Draw& draw, double value) {
  const auto [low, high] = draw.range;
  if (low == high) {
    return 0.5;
  }
  return draw.log ? math::log2(value / low) / math::log2(high / low) : (value - low) / (high - low);
}

std::size_t keyframe_at(Draw& draw, double time) {
  auto place = first_from(draw.keyframes, time);
  if (place == draw.keyframes.end() || place->time != time) {
    place = draw.keyframes.insert(place, snapshot(draw, time));
  }
  return static_cast<std::size_t>(place - draw.keyframes.begin());
}

void move_keyframe(Draw& draw, std::size_t index, double time) {
  std::vector<Keyframe>& keys = draw.keyframes;
  time = std::max(time, index > 0 ? keys[index - 1].time : 0);
  keys[index].time = index + 1 < keys.size() ? std::min(time, keys[index + 1].time) : time;
}

void remove_keyframe(Step& step, std::size_t index) {
  Draw& draw = *step.draw;
  const Keyframe removed = draw.keyframes[index];
  draw.keyframes.erase(draw.keyframes.begin() + static_cast<std::ptrdiff_t>(index));
  if (!draw.keyframes.empty()) {
    return;
  }
  draw.range = removed.range;
  draw.curve = removed.curve;
  if (removed.range.low == removed.range.high) {
    step = {.value = removed.range.low};
  }
}

void Brush::stroke(Draw& draw, Point from, Point to) const {
  if (to.x < from.x) {
    std::swap(from, to);
  }
  const auto height_at = [&](double column, double fallback) {
    const double time = std::clamp(column * column_seconds, from.x, to.x);
    return to.x > from.x ? from.y + (to.y - from.y) * (time - from.x) / (to.x - from.x) : fallback;
  };
  const double last = std::round(to.x / column_seconds);
  for (double column = std::max(0.0, std::round(from.x / column_seconds)); column <= last;
       ++column) {
    const double enters = height_at(column - 0.5, from.y);
    const double leaves = height_at(column + 0.5, to.y);
    dab(*this, draw, column, std::min(enters, leaves), std::max(enters, leaves));
  }
}

}  // namespace quern
