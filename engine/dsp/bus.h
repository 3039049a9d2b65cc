// The unit that the master's effects work on.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "engine/base/bits.h"

namespace quern {

inline constexpr int track_frames = 128;

/// One quantum of one channel.
using Track = std::array<float, track_frames>;
/// One quantum of every channel in use.
using Bus = std::span<Track>;
using ConstBus = std::span<const Track>;

/// The greatest magnitude in a track that holds no NaN.
inline float peak_of(const Track& track) {
  // Magnitudes order as their bits do, and compilers vectorise a maximum only over integers.
  std::int32_t peak = 0;
  for (const float sample : track) {
    peak = std::max(peak, bits_as<std::int32_t>(sample) & 0x7fffffff);
  }
  return bits_as<float>(peak);
}

inline float peak_of(ConstBus bus) {
  float peak = 0;
  for (const Track& track : bus) {
    peak = std::max(peak, peak_of(track));
  }
  return peak;
}

/// Holds every sample within ±`most`, and turns NaN into silence.
inline void confine(Track& track, float most) {
  for (float& sample : track) {
    const float number = sample == sample ? sample : 0.0F;
    const float below = number < most ? number : most;
    sample = below > -most ? below : -most;
  }
}

/// Zero for anything so small that it could decay into a denormal. Those are slow, and some audio
/// threads round them away while others do not.
inline float flush_tiny(float sample) { return std::abs(sample) < 1e-15F ? 0.0F : sample; }

}  // namespace quern
