// Iterative proportional fitting: the levels in time and the levels in frequency are corrected in
// turn, each by the ratio of wanted to present energy around it.
#include "engine/analysis/level_fit.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "engine/analysis/trial.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr int rounds = 12;
/// How far a level may lie below the highest on its axis.
constexpr double deepest_db = 60;
/// Lines between levels bend the fit, and this keeps it from chasing them.
constexpr double largest_step_db = 12;

/// Levels at places along time or frequency, with straight lines between.
class Axis {
 public:
  Axis(std::vector<Point> levels, double Event::*along)
      : levels_(std::move(levels)), along_(along) {}

  [[nodiscard]] const std::vector<Point>& levels() const { return levels_; }

  [[nodiscard]] double level_at(const Event& event) const {
    const Between at = locate(event);
    return levels_[at.below].y + at.share * (levels_[at.above].y - levels_[at.below].y);
  }

  /// Each event's energy goes to the level that is nearest.
  [[nodiscard]] std::vector<double> energies(const std::vector<Event>& events) const {
    std::vector<double> sums(levels_.size());
    for (const Event& event : events) {
      const Between at = locate(event);
      sums[at.share < 0.5 ? at.below : at.above] += event.energy;
    }
    return sums;
  }

  void correct(const std::vector<double>& wanted, const std::vector<double>& present) {
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      const double step_db = 10 * (math::log10(wanted[i]) - math::log10(present[i]));
      levels_[i].y += present[i] > 0 ? std::clamp(step_db, -largest_step_db, largest_step_db) : 0;
    }
    const double floor = highest() - deepest_db;
    for (Point& level : levels_) {
      level.y = std::max(level.y, floor);
    }
  }

  [[nodiscard]] double highest() const {
    return std::max_element(levels_.begin(), levels_.end(),
                            [](const Point& a, const Point& b) { return a.y < b.y; })
        ->y;
  }

  void shift(double db) {
    for (Point& level : levels_) {
      level.y += db;
    }
  }

 private:
  struct Between {
    std::size_t below;
    std::size_t above;
    double share;
  };

  [[nodiscard]] Between locate(const Event& event) const {
    const double x = event.*along_;
    const auto next = static_cast<std::size_t>(
        std::partition_point(levels_.begin(), levels_.end(),
                             [&](const Point& level) { return level.x <= x; }) -
        levels_.begin());
    if (next == 0 || next == levels_.size()) {
      const std::size_t end = next == 0 ? 0 : next - 1;
      return {end, end, 0};
    }
    return {next - 1, next, (x - levels_[next - 1].x) / (levels_[next].x - levels_[next - 1].x)};
  }

  std::vector<Point> levels_;
  double Event::*along_;
};

}  // namespace

void fit_levels(Stream& stream, const EventGroup& group, const Patch& patch) {
  Lane& gain = *stream.lanes[LaneId::gain];
  Draw& draw = *gain.steps[0].draw;
  const std::vector<Event> trial = trial_events(stream, patch);

  std::vector<Point> moments;
  moments.reserve(draw.keyframes.size());
  for (const Keyframe& keyframe : draw.keyframes) {
    moments.push_back({keyframe.time, 0});
  }
  Axis in_time(std::move(moments), &Event::time);
  Axis in_frequency(gain.follow->points, &Event::frequency_hz);
  const auto levelled = [&] {
    std::vector<Event> events = trial;
    for (Event& event : events) {
      event.energy *=
          math::db_to_gain(2 * (in_time.level_at(event) + in_frequency.level_at(event)));
    }
    return events;
  };
  const auto match_total = [&] {
    in_time.shift(
        10 * (math::log10(total_energy(group.events)) - math::log10(total_energy(levelled()))));
  };

  match_total();
  const std::vector<double> wanted_in_time = in_time.energies(group.events);
  const std::vector<double> wanted_in_frequency = in_frequency.energies(group.events);
  for (int round = 0; round < rounds; ++round) {
    in_time.correct(wanted_in_time, in_time.energies(levelled()));
    in_frequency.correct(wanted_in_frequency, in_frequency.energies(levelled()));
  }
  in_frequency.shift(-in_frequency.highest());
  match_total();

  const Range allowed = parameter(LaneId::gain).allowed;
  const auto whole_db = [&](double db) {
    return std::clamp(std::round(db), allowed.low, allowed.high) + 0.0;
  };
  draw.range = {allowed.high, allowed.low};
  for (std::size_t i = 0; i < draw.keyframes.size(); ++i) {
    Range& range = draw.keyframes[i].range;
    const double level = in_time.levels()[i].y;
    range = {whole_db(range.low + level), whole_db(range.high + level)};
    draw.range = {std::min(draw.range.low, range.low), std::max(draw.range.high, range.high)};
  }
  if (draw.keyframes.size() == 1) {
    draw.keyframes.clear();
  }
  for (std::size_t i = 0; i < gain.follow->points.size(); ++i) {
    gain.follow->points[i].y = whole_db(in_frequency.levels()[i].y);
  }
}

}  // namespace quern
