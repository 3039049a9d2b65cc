#pragma once

#include <cstddef>
#include <vector>

namespace quern {

/// Sampled sound: one vector for each channel, all of the same length.
struct Audio {
  double rate = 48000;
  std::vector<std::vector<float>> channels;

  [[nodiscard]] std::size_t frames() const { return channels.empty() ? 0 : channels[0].size(); }
  [[nodiscard]] double seconds() const { return static_cast<double>(frames()) / rate; }
};

}  // namespace quern
