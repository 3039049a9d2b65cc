#include "app/jobs/waveform.h"

#include <algorithm>
#include <cstdint>
#include <limits>

namespace quern {

Waveform waveform_of(const SourceShape& shape, const SampleReader& read) {
  constexpr std::uint64_t most_peaks = 2048;
  Waveform peaks(static_cast<std::size_t>(std::min(shape.frames, most_peaks)));
  std::vector<float> samples;
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const auto first = static_cast<std::size_t>(shape.frames * i / peaks.size());
    samples.resize(static_cast<std::size_t>(shape.frames * (i + 1) / peaks.size()) - first);
    float low = std::numeric_limits<float>::infinity();
    float high = -low;
    for (std::uint32_t channel = 0; channel < shape.channels; ++channel) {
      read(channel, first, samples);
      for (const float sample : samples) {
        low = sample < low ? sample : low;
        high = sample > high ? sample : high;
      }
    }
    peaks[i] = {low, high};
  }
  return peaks;
}

Waveform waveform_of(const Audio& audio) {
  return waveform_of(recording_shape(audio), reader_of(audio));
}

}  // namespace quern
