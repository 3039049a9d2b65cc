#include "engine/dsp/guard.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double release_seconds = 0.1;
/// Anything louder is clipped first, so that one wild sample does not mute the next seconds.
constexpr float loudest = 64;

}  // namespace

Guard::Guard(double rate) : dc_blocker_(rate), kept_(math::exp(-1 / (release_seconds * rate))) {}

void Guard::process(Bus bus) {
  for (Track& track : bus) {
    confine(track, loudest);
  }
  dc_blocker_.process(bus);
  if (loudness_ == 1 && peak_of(bus) <= 1) {
    return;
  }
  for (int frame = 0; frame < track_frames; ++frame) {
    loudness_ = std::max(1.0, loudness_ * kept_);
    for (const Track& track : bus) {
      loudness_ = std::max<double>(loudness_, std::abs(track[frame]));
    }
    for (Track& track : bus) {
      track[frame] = static_cast<float>(track[frame] / loudness_);
    }
  }
}

}  // namespace quern
