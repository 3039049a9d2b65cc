// The filters of `sinc` interpolation.
#pragma once

namespace quern {

/// A filter is tabulated at this many places between two samples, and interpolated between them.
inline constexpr int sinc_phase_bits = 7;

struct SincFilter {
  int taps;  ///< A multiple of 8. Tap taps/2 − 1 is the sample at or before the position.
  const float* rows;  ///< One row of taps for each phase, and one more.
};

/// The filter for reading `step` samples a frame, up to 2. Its stop band starts where the output
/// would fold. The first call builds them all.
const SincFilter& sinc_filter(double step);

}  // namespace quern
