#include "engine/analysis/stream_laws.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/base/numbers.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

using Events = std::vector<Event>;

constexpr double heaviest_weight = 7;
/// A law is not cut into spans of time that hold fewer events than this on average.
constexpr std::size_t events_for_a_law = 8;
constexpr double shortest_span_seconds = 0.04;
/// Grains at once for each partial, so that none drops out for long.
constexpr double partial_overlap = 2;
constexpr double highest_density = 4000;
constexpr double most_overlap = 400;
/// Levels are fitted every third of an octave at best.
constexpr double nodes_per_octave = 3;
/// The widest spread of levels to each side. Any more, and rare grains would be all one hears.
constexpr double widest_spread_db = 9;

struct Span {
  double middle = 0;
  Events events;
};

std::vector<Span> cut_in_time(const Events& events, double seconds, int most) {
  const std::size_t count = std::max<std::size_t>(
      1, std::min({static_cast<std::size_t>(most), events.size() / events_for_a_law,
                   static_cast<std::size_t>(seconds / shortest_span_seconds)}));
  const double length = seconds / static_cast<double>(count);
  std::vector<Span> spans(count);
  for (std::size_t i = 0; i < count; ++i) {
    spans[i].middle = round_to_digits((static_cast<double>(i) + 0.5) * length, count > 12 ? 3 : 2);
  }
  for (const Event& event : events) {
    spans[std::min(count - 1, static_cast<std::size_t>(event.time / length))].events.push_back(
        event);
  }
  return spans;
}

/// Strong events count for more in a law, though not by their whole energy.
double weight_of(const Event& event) { return std::sqrt(std::sqrt(event.energy)); }

/// An even distribution with the weighted mean and variance of `value`.
template <typename Value>
Range spread_of(const Events& events, Value value) {
  double weights = 0;
  double sum = 0;
  double squares = 0;
  for (const Event& event : events) {
    const double weight = weight_of(event);
    const double x = value(event);
    weights += weight;
    sum += weight * x;
    squares += weight * x * x;
  }
  const double mean = sum / weights;
  const double reach = std::sqrt(3 * std::max(0.0, squares / weights - mean * mean));
  return {mean - reach, mean + reach};
}

double middle_of(Range range) { return (range.low + range.high) / 2; }

/// A draw whose range spans its keyframes. One keyframe needs no timeline.
Lane keyframed(std::vector<Keyframe> keyframes, bool log) {
  Draw draw{.range = keyframes[0].range, .log = log};
  for (const Keyframe& keyframe : keyframes) {
    draw.range = {std::min(draw.range.low, keyframe.range.low),
                  std::max(draw.range.high, keyframe.range.high)};
  }
  if (keyframes.size() == 1) {
    draw.curve = keyframes[0].curve;
  } else {
    draw.keyframes = std::move(keyframes);
  }
  return drawn_lane(std::move(draw));
}

Range frequency_range(const Events& events) {
  const auto [lowest, highest] = std::minmax_element(
      events.begin(), events.end(),
      [](const Event& a, const Event& b) { return a.frequency_hz < b.frequency_hz; });
  return {round_to_digits(lowest->frequency_hz * 0.995, 3),
          round_to_digits(std::min(highest->frequency_hz * 1.005, 96000.0), 3)};
}

std::vector<double> frequency_curve(const Events& events, Range range, int slices) {
  std::vector<double> curve(static_cast<std::size_t>(slices));
  const double octaves = math::log2(range.high / range.low);
  for (const Event& event : events) {
    const double place = math::log2(event.frequency_hz / range.low) / octaves * slices;
    curve[static_cast<std::size_t>(std::clamp(place, 0.0, slices - 1.0))] += weight_of(event);
  }
  const double heaviest = *std::max_element(curve.begin(), curve.end());
  for (double& weight : curve) {
    weight = std::ceil(heaviest_weight * (weight / heaviest));
  }
  return curve;
}

/// A scale of the partials, whose period is too long to come round again.
Tuning tuning_of(const std::vector<double>& partials_hz) {
  Tuning tuning{.name = "partials"};
  const double root = math::ratio_to_semitones(partials_hz[0] / math::middle_c_hz);
  tuning.root = std::round(root * 100) / 100 + 0.0;
  for (std::size_t i = 1; i < partials_hz.size(); ++i) {
    const double cents = std::round(1200 * math::log2(partials_hz[i] / partials_hz[0]));
    if (cents > (tuning.cents.empty() ? 0 : tuning.cents.back())) {
      tuning.cents.push_back(cents);
    }
  }
  tuning.cents.push_back((tuning.cents.empty() ? 0 : tuning.cents.back()) + 1200);
  return tuning;
}

Lane frequency_lane(const EventGroup& group, const std::vector<Span>& spans, int slices) {
  const Range range = frequency_range(group.events);
  std::vector<Keyframe> keyframes;
  for (const Span& span : spans) {
    if (!span.events.empty()) {
      keyframes.push_back({span.middle, range, frequency_curve(span.events, range, slices)});
    }
  }
  Lane lane = keyframed(std::move(keyframes), true);
  if (!group.partials_hz.empty()) {
    lane.tuning = tuning_of(group.partials_hz);
  }
  return lane;
}

/// Within a group, lengths go roughly as a power of the frequency. This is its exponent.
double duration_exponent(const Events& events) {
  const auto octave = [](const Event& event) { return math::log2(event.frequency_hz); };
  const double mean = middle_of(spread_of(events, octave));
  double covariance = 0;
  double variance = 0;
  double weights = 0;
  for (const Event& event : events) {
    const double x = octave(event) - mean;
    covariance += weight_of(event) * x * math::log2(event.duration_ms);
    variance += weight_of(event) * x * x;
    weights += weight_of(event);
  }
  // The added variance keeps a group of nearly one frequency from getting a wild slope.
  return std::clamp(covariance / (variance + 0.25 * weights), -1.0, 0.5);
}

Lane duration_lane(const Events& events, const std::vector<Span>& spans) {
  const double exponent = duration_exponent(events);
  const double middle_octave =
      middle_of(spread_of(events, [](const Event& e) { return math::log2(e.frequency_hz); }));
  const auto log_factor = [&](double hz) { return exponent * (math::log2(hz) - middle_octave); };
  const auto allowed_ms = [](double log_ms) {
    const Range allowed = parameter(LaneId::duration).allowed;
    return round_to_digits(std::clamp(math::exp2(log_ms), allowed.low, allowed.high), 2);
  };

  std::vector<Keyframe> keyframes;
  for (const Span& span : spans) {
    if (!span.events.empty()) {
      const Range logs = spread_of(span.events, [&](const Event& event) {
        return math::log2(event.duration_ms) - log_factor(event.frequency_hz);
      });
      keyframes.push_back({span.middle, {allowed_ms(logs.low), allowed_ms(logs.high)}});
    }
  }
  Lane lane = keyframed(std::move(keyframes), true);
  if (std::abs(exponent) >= 0.05) {
    Follow follow{
        .lane = LaneId::frequency, .mapping = Mapping::points, .combine = Combine::multiply};
    for (const double hz : {30, 150, 700, 3000, 15000}) {
      follow.points.push_back({hz, round_to_digits(math::exp2(log_factor(hz)), 2)});
    }
    lane.follow = std::move(follow);
  }
  return lane;
}

Lane gain_lane(const EventGroup& group, const std::vector<Span>& spans, int slices) {
  Draw draw;
  for (const Span& span : spans) {
    double reach = 0;
    if (!span.events.empty()) {
      const Range levels = spread_of(span.events, [](const Event& event) {
        return 10 * math::log10(event.energy / event.duration_ms);
      });
      // Frequency explains about half of the spread, and the follow brings that back.
      reach = std::min(widest_spread_db, std::round((levels.high - levels.low) / 4));
    }
    draw.keyframes.push_back({span.middle, {0 - reach, reach}});
  }

  Follow follow{.lane = LaneId::frequency, .mapping = Mapping::points, .combine = Combine::add};
  for (const double hz : group.partials_hz) {
    follow.points.push_back({round_to_digits(hz, 3), 0});
  }
  if (follow.points.empty()) {
    const Range range = frequency_range(group.events);
    const double octaves = math::log2(range.high / range.low);
    const int gaps = std::min(2 * slices, static_cast<int>(std::ceil(octaves * nodes_per_octave)));
    for (int node = 0; node <= gaps; ++node) {
      follow.points.push_back(
          {round_to_digits(range.low * math::exp2(octaves * node / gaps), 2), 0});
    }
  }
  follow.points.erase(std::unique(follow.points.begin(), follow.points.end()), follow.points.end());

  Lane lane = drawn_lane(std::move(draw));
  lane.follow = std::move(follow);
  return lane;
}

/// The density is that of the busiest span, and `chance` thins it to each span's own. A density
/// that fell to nothing would draw one long wait and miss what comes next.
void set_density(Stream& stream, const EventGroup& group, const std::vector<Span>& spans,
                 double seconds) {
  std::size_t busiest = 0;
  for (const Span& span : spans) {
    busiest = std::max(busiest, span.events.size());
  }
  const auto log_seconds = [](const Event& event) { return math::log2(event.duration_ms / 1000); };
  const double grain_seconds = math::exp2(middle_of(spread_of(group.events, log_seconds)));
  const double density =
      std::max(static_cast<double>(busiest * spans.size()) / seconds,
               partial_overlap * static_cast<double>(group.partials_hz.size()) / grain_seconds);
  stream.lanes[LaneId::density] = fixed_lane(round_to_digits(
      std::clamp(density, 0.1, std::min(highest_density, most_overlap / grain_seconds)), 2));

  if (spans.size() > 1) {
    std::vector<Keyframe> keyframes;
    for (const Span& span : spans) {
      const double share = static_cast<double>(span.events.size()) / static_cast<double>(busiest);
      const double chance = std::ceil(share * 10) / 10;
      keyframes.push_back({span.middle, {chance, chance}});
    }
    stream.lanes[LaneId::chance] = keyframed(std::move(keyframes), false);
  }
}

void set_pan(Stream& stream, const Events& events) {
  const Range spread = spread_of(events, [](const Event& event) { return event.pan; });
  const auto tenths = [](double pan) {
    return std::round(std::clamp(pan, -1.0, 1.0) * 10) / 10 + 0.0;
  };
  const Range range{tenths(spread.low), tenths(spread.high)};
  if (range.low != range.high) {
    stream.lanes[LaneId::pan] = drawn_lane({.range = range});
  } else if (range.low != 0) {
    stream.lanes[LaneId::pan] = fixed_lane(range.low);
  }
}

}  // namespace

Stream stream_like(const EventGroup& group, double seconds, const Detail& detail) {
  const std::vector<Span> fine = cut_in_time(group.events, seconds, detail.moments);
  const std::vector<Span> coarse = cut_in_time(group.events, seconds, detail.moments / 2);
  Stream stream{.name = group.name, .trigger = Trigger::poisson};
  set_density(stream, group, fine, seconds);
  stream.lanes[LaneId::frequency] = frequency_lane(group, coarse, detail.slices);
  stream.lanes[LaneId::duration] = duration_lane(group.events, coarse);
  stream.lanes[LaneId::gain] = gain_lane(group, fine, detail.slices);
  stream.lanes[LaneId::phase] = drawn_lane({.range = {0, 360}});
  set_pan(stream, group.events);
  return stream;
}

}  // namespace quern
