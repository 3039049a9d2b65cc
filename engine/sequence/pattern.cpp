#include "engine/sequence/pattern.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "engine/sequence/beat.h"
#include "engine/sequence/distribution.h"
#include "engine/sequence/image.h"
#include "engine/sequence/lcg.h"

namespace quern {
namespace {

/// A least common multiple of any size, kept as a product.
class Multiple {
 public:
  void include(std::uint64_t n) {
    for (const std::uint64_t factor : factors_) {
      n /= std::gcd(n, factor);
    }
    if (n > 1) {
      factors_.push_back(n);
    }
  }

  [[nodiscard]] Period period() const {
    double product = 1;
    for (const std::uint64_t factor : factors_) {
      product *= static_cast<double>(factor);
    }
    return {.grains = product, .exact = product <= 0x1p53};
  }

 private:
  std::vector<std::uint64_t> factors_;
};

/// A lane is read `reads` times in every `triggers` triggers.
struct Pace {
  std::uint64_t triggers = 1;
  std::uint64_t reads = 1;
};

/// Includes the lane's period in triggers. False if it has none.
bool include_lane(Multiple& multiple, const Lane& lane, Pace pace) {
  if (lane.follow && !lane.follow->lane) {
    return false;
  }
  if (lane.follow && lane.follow->combine == Combine::replace) {
    return true;
  }
  for (const Step& step : lane.steps) {
    std::uint64_t period = lane.steps.size();
    if (const std::optional<Draw>& draw = step.draw) {
      if (draw->keyframes.size() > 1) {
        return false;
      }
      const Range range = draw_range(*draw, 0);
      if (range.low != range.high) {
        if (!draw->lcg || draw->clock_hz > 0) {
          return false;
        }
        period *= lcg_orbit(*draw->lcg).period;
      }
    }
    multiple.include(period / std::gcd(period, pace.reads) * pace.triggers);
  }
  return true;
}

/// The values of one period of a lane that stands on its own, after any tail. Empty where there are
/// too many to list.
std::vector<double> cycle_of(const Stream& stream, LaneId id) {
  const std::optional<Lane>& lane = stream.lanes[id];
  if (!lane) {
    return {parameter(id).default_value};
  }
  const std::optional<Period> period = lane_period(*lane);
  if (lane->follow || !period || period->grains > 65536) {
    return {};
  }
  const std::size_t passes = static_cast<std::size_t>(period->grains) / lane->steps.size();
  std::vector<double> values;
  for (const Step& step : lane->steps) {
    std::vector<double> own(passes, step.draw ? draw_value(*step.draw, 0) : step.value);
    if (step.draw && step.draw->lcg) {
      Draw draw = *step.draw;
      draw.lcg->seed = lcg_value(*draw.lcg, lcg_orbit(*draw.lcg).tail);
      own = lcg_draw_values(draw, passes);
    }
    for (const double value : own) {
      values.push_back(image::settled(id, value));
    }
  }
  return values;
}

double mean_wait_seconds(const Stream& stream, double tempo) {
  const bool ticks = stream.trigger == Trigger::ticks;
  if (!ticks && stream.trigger != Trigger::periodic) {
    return 0;
  }
  const std::vector<double> values = cycle_of(stream, ticks ? LaneId::ticks : LaneId::density);
  double sum = 0;
  for (const double value : values) {
    sum += ticks ? value * 60 / (ticks_per_beat * tempo) : 1 / value;
  }
  return values.empty() ? 0 : sum / static_cast<double>(values.size());
}

bool is_unused(const Stream& stream, LaneId id) {
  const bool ticks = stream.trigger == Trigger::ticks;
  return (id == LaneId::ticks && !ticks) || (id == LaneId::density && ticks);
}

}  // namespace

std::optional<Period> lane_period(const Lane& lane) {
  Multiple multiple;
  return include_lane(multiple, lane, {}) ? std::optional(multiple.period()) : std::nullopt;
}

std::optional<Period> pattern_period(const Stream& stream, double tempo) {
  const std::vector<double> copies = cycle_of(stream, LaneId::copies);
  if (copies.empty()) {
    return std::nullopt;
  }
  const Pace per_copy{copies.size(), static_cast<std::uint64_t>(
                                         std::accumulate(copies.begin(), copies.end(), 0.0))};

  Multiple multiple;
  for (const LaneId id : all_lanes) {
    const std::optional<Lane>& lane = stream.lanes[id];
    if (lane && !is_unused(stream, id) &&
        !include_lane(multiple, *lane, image::is_per_trigger(id) ? Pace{} : per_copy)) {
      return std::nullopt;
    }
  }
  Period period = multiple.period();
  if (const double wait = mean_wait_seconds(stream, tempo); wait > 0) {
    period.seconds = period.grains * wait;
  }
  return period;
}

}  // namespace quern
