#pragma once

#include <array>
#include <span>

namespace quern {

/// The gain of a mono grain on each speaker, for as many speakers as `gains` has.
void speaker_gains(double pan, double distance, std::span<float> gains);

/// The same for two speakers: cos θ and sin θ. Every grain needs it, so it is inline and has no
/// branches. The series is good to the last bit of a float.
inline std::array<double, 2> stereo_gains(double pan, double distance) {
  const auto quarter_sine = [](double u) {
    const double s = u * u;
    const double q = s * s;
    return u * ((1.5707963267948966 - 0.6459640975062462 * s) +
                q * ((0.07969262624616703 - 0.004681754135318687 * s) +
                     q * ((1.6044118478735975e-4 - 3.598843235212084e-6 * s) +
                          q * 5.692172921967924e-8)));
  };
  const double side = 0.5 * pan * distance;
  return {quarter_sine(0.5 - side), quarter_sine(0.5 + side)};
}

}  // namespace quern
