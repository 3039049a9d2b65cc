// The parameter table. It drives the JSON, the link, the UI, MIDI learn, the CSV and the
// reference page, so a new lane needs a row here and the code that uses its value.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace quern {

/// Links hold these numbers, so new lanes go at the end.
enum class LaneId : std::uint8_t {
  ticks,
  density,
  chance,
  copies,
  delay,
  source,
  envelope,
  channel,
  position,
  offset,
  duration,
  pitch,
  glide,
  frequency,
  phase,
  gain,
  pan,
  distance,
  reverse,
  envelope_reverse,
  lowpass,
  highpass,
  mod_ratio,
  mod_hz,
  mod_amount,
  drive,
  resonance,
  jitter,
  stretch,
  bandwidth,
};
inline constexpr std::size_t lane_count = static_cast<std::size_t>(LaneId::bandwidth) + 1;

inline constexpr std::array<LaneId, lane_count> all_lanes = [] {
  std::array<LaneId, lane_count> ids{};
  for (std::size_t i = 0; i < lane_count; ++i) {
    ids[i] = static_cast<LaneId>(i);
  }
  return ids;
}();

/// One T for each lane.
template <typename T>
struct PerLane {
  std::array<T, lane_count> items{};

  T& operator[](LaneId lane) { return items[static_cast<std::size_t>(lane)]; }
  const T& operator[](LaneId lane) const { return items[static_cast<std::size_t>(lane)]; }
  bool operator==(const PerLane&) const = default;
};

/// How a control spreads its travel over the values.
enum class Taper : std::uint8_t { linear, log, whole };

struct Range {
  double low = 0;
  double high = 1;
  bool operator==(const Range&) const = default;
};

/// Describes a number that the user can set: a lane, or a setting such as the tempo.
struct Parameter {
  std::string_view name;   ///< The key in a patch and the column in a grain list.
  std::string_view label;  ///< What the UI calls it.
  std::string_view unit;
  Range allowed;
  double default_value;
  Range usual;  ///< What a slider spans unless the value lies outside.
  Taper taper;
  double snap;  ///< Controls move in these steps. 0: in three significant digits.
  std::string_view help;
};

const Parameter& parameter(LaneId lane);
std::optional<LaneId> lane_named(std::string_view name);

}  // namespace quern
