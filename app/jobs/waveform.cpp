#include "app/jobs/waveform.h"

#include <algorithm>
#include <cstdint>

namespace quern {

Waveform waveform_of(const Audio& audio) {
  constexpr std::size_t most_peaks = 2048;
  const std::uint64_t frames = audio.frames();
  Waveform peaks(std::min(audio.frames(), most_peaks));
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const auto first = static_cast<std::size_t>(frames * i / peaks.size());
    const auto end = static_cast<std::size_t>(frames * (i + 1) / peaks.size());
    float low = audio.channels[0][first];
    float high = low;
    for (const std::vector<float>& channel : audio.channels) {
      const float* samples = channel.data();
      for (std::size_t frame = first; frame < end; ++frame) {
        low = samples[frame] < low ? samples[frame] : low;
        high = samples[frame] > high ? samples[frame] : high;
      }
    }
    peaks[i] = {low, high};
  }
  return peaks;
}

}  // namespace quern
