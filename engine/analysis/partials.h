// The partials that a listener hears in a sound (Terhardt, Stoll and Seewann, 1982).
#pragma once

#include <span>
#include <vector>

#include "engine/base/audio.h"

namespace quern {

struct Partial {
  double frequency_hz = 0;
  double amplitude = 0;  ///< Of the sine, where full scale is 1.
  double salience = 0;   ///< Terhardt's spectral-pitch weight, from 0 to 1.
  bool operator==(const Partial&) const = default;
};

inline constexpr int usual_partial_count = 12;

/// The `count` most salient at most, by rising frequency. Silence and noise have none.
std::vector<Partial> salient_partials(std::span<const float> samples, double rate,
                                      int count = usual_partial_count);
/// The same for all channels of a sound between two times, in seconds.
std::vector<Partial> salient_partials(const Audio& sound, double from, double to,
                                      int count = usual_partial_count);

}  // namespace quern
