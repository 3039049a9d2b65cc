#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace quern {

/// Reads a sound at another rate through a windowed sinc, with no delay. At the same rate it
/// copies.
class Resampler {
 public:
  Resampler(double from_rate, double to_rate);

  /// Fills `out` from frame `first` of the new rate on. Past its ends the sound is silent.
  void read(std::span<const float> sound, std::uint64_t first, std::span<float> out) const;

 private:
  [[nodiscard]] float at(std::span<const float> sound, double position) const;

  double step_;
  double cutoff_;              ///< As a share of the sound's own Nyquist frequency.
  std::vector<float> kernel_;  ///< Its right half.
};

}  // namespace quern
