#pragma once

#include <cstdint>

#include "engine/grain/parameters.h"

namespace quern {

/// One grain, as streams, charts, lists and atoms all describe it. It knows no sample rate.
struct Grain {
  double time = 0;  ///< Onset in seconds, `delay` included.
  std::uint8_t stream = 0;
  /// Each within its lane's allowed range, and whole where the lane's taper is. `position`
  /// includes the stream's playhead.
  PerLane<double> values;

  double& operator[](LaneId lane) { return values[lane]; }
  double operator[](LaneId lane) const { return values[lane]; }
  bool operator==(const Grain&) const = default;

  /// The nominal length: `stretch` included, a filter's ringing not.
  [[nodiscard]] double seconds() const {
    return values[LaneId::duration] * values[LaneId::stretch] * 0.001;
  }
};

/// A grain at time 0 with every lane at its default.
inline Grain default_grain() {
  Grain grain;
  for (const LaneId lane : all_lanes) {
    grain[lane] = parameter(lane).default_value;
  }
  return grain;
}

}  // namespace quern
