#include "engine/analysis/harmony.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "engine/base/numbers.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

/// Slices of 4 cents keep a grain within 4 cents of its partial, and ten octaves within a curve.
constexpr double slices_per_semitone = 25;
constexpr double heaviest_weight = 15;

/// Where the partials fall on the lane: as a slice of the curve, and as a value.
struct Layout {
  Draw draw;
  std::vector<std::size_t> slices;
  std::vector<double> values;
};

Layout pitch_layout(std::span<const Partial> partials, double unison_hz) {
  Layout layout;
  const Range allowed = parameter(LaneId::pitch).allowed;
  for (const Partial& partial : partials) {
    const double semitones = math::ratio_to_semitones(partial.frequency_hz / unison_hz);
    const double slice =
        std::round(std::clamp(semitones, allowed.low, allowed.high) * slices_per_semitone);
    layout.values.push_back(slice / slices_per_semitone + 0.0);
    layout.slices.push_back(
        static_cast<std::size_t>(std::lround(slice - layout.values.front() * slices_per_semitone)));
  }
  layout.draw = {.range = {layout.values.front(), layout.values.back()},
                 .quantize = 1 / slices_per_semitone};
  return layout;
}

Layout frequency_layout(std::span<const Partial> partials) {
  const double half_slice = math::semitones_to_ratio(0.5 / slices_per_semitone);
  const Range range{round_to_digits(partials.front().frequency_hz / half_slice, 5),
                    round_to_digits(partials.back().frequency_hz * half_slice, 5)};
  const double semitones = math::ratio_to_semitones(range.high / range.low);
  const double count =
      std::clamp(std::round(semitones * slices_per_semitone), 1.0, 1.0 * limits::curve_weights);
  Layout layout{.draw = {.range = range, .log = true}};
  for (const Partial& partial : partials) {
    const double place = math::ratio_to_semitones(partial.frequency_hz / range.low) / semitones;
    layout.slices.push_back(static_cast<std::size_t>(std::min(count - 1, place * count)));
    layout.values.push_back(round_to_digits(partial.frequency_hz, 5));
  }
  return layout;
}

}  // namespace

Status write_partials(Stream& stream, LaneId lane, std::span<const Partial> partials,
                      double unison_hz) {
  if (lane != LaneId::frequency && lane != LaneId::pitch) {
    return Error{"partials go into the frequency lane or the pitch lane"};
  }
  if (partials.empty()) {
    return Error{"no partial stands out in this sound: try one with a clearer pitch"};
  }
  Layout layout =
      lane == LaneId::pitch ? pitch_layout(partials, unison_hz) : frequency_layout(partials);

  double most_salient = 0;
  double strongest = 0;
  for (const Partial& partial : partials) {
    most_salient = std::max(most_salient, partial.salience);
    strongest = std::max(strongest, partial.amplitude);
  }
  Follow levels{.lane = lane, .mapping = Mapping::points, .combine = Combine::add};
  layout.draw.curve.resize(layout.slices.back() + 1);
  for (std::size_t i = 0; i < partials.size(); ++i) {
    layout.draw.curve[layout.slices[i]] +=
        std::ceil(heaviest_weight * (partials[i].salience / most_salient));
    const double db = math::gain_to_db(partials[i].amplitude / strongest);
    levels.points.push_back({layout.values[i], std::round(db * 10) / 10 + 0.0});
  }

  stream.lanes[lane] = drawn_lane(std::move(layout.draw));
  std::optional<Lane>& gain = stream.lanes[LaneId::gain];
  if (!gain) {
    gain = fixed_lane(parameter(LaneId::gain).default_value);
  }
  gain->follow = std::move(levels);
  return {};
}

}  // namespace quern
