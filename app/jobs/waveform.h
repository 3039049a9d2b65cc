#pragma once

#include <vector>

#include "engine/grain/recording.h"

namespace quern {

/// The least and greatest sample of a stretch of sound, over all its channels.
struct Peak {
  float low = 0;
  float high = 0;
};

/// Equal stretches from start to end: 2048, or one for each frame of a shorter sound.
using Waveform = std::vector<Peak>;

Waveform waveform_of(const SourceShape& shape, const SampleReader& read);
Waveform waveform_of(const Audio& audio);

}  // namespace quern
