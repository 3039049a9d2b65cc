#pragma once

#include <array>
#include <span>

namespace quern {

/// The gain of a mono grain on each speaker, for as many speakers as `gains` has.
void speaker_gains(double pan, double distance, std::span<float> gains);

/// The same for two speakers: cos θ and sin θ. Every grain needs it, so it is inline and has no
/// branches. The series is good to 2e−7, and exact at both ends.
inline std::array<float, 2> stereo_gains(float pan, float distance) {
  const auto quarter_sine = [](float u) {
    const float s = u * u;
    return u + (u * (1 - s)) * ((0.570796287F - s * 0.0751670185F) +
                                (s * s) * (0.00452123287F - s * 0.000150646931F));
  };
  const float side = 0.5F * pan * distance;
  return {quarter_sine(0.5F - side), quarter_sine(0.5F + side)};
}

}  // namespace quern
