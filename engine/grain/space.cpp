#include "engine/grain/space.h"

#include <algorithm>
#include <cmath>

namespace quern {

void speaker_gains(double pan, double distance, std::span<float> gains) {
  if (gains.size() == 1) {
    gains[0] = 1;
    return;
  }
  if (gains.size() == 2) {
    const auto pair = stereo_gains(static_cast<float>(pan), static_cast<float>(distance));
    std::copy(pair.begin(), pair.end(), gains.begin());
    return;
  }
  // Measured in steps from one speaker to the next, so that a grain on a speaker is exactly there.
  const auto count = static_cast<double>(gains.size());
  const double place = (pan < 0 ? pan + 2 : pan) * count / 2;
  for (std::size_t k = 0; k < gains.size(); ++k) {
    const double one_way = std::abs(place - static_cast<double>(k));
    const double nearness = 1 - distance * std::min(one_way, count - one_way);
    gains[k] = nearness > 0 ? static_cast<float>(std::sqrt(nearness) * (1 + distance) / 2) : 0;
  }
}

}  // namespace quern
