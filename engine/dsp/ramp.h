// Gains that move without clicks.
#pragma once

#include <algorithm>
#include <cmath>

#include "engine/dsp/bus.h"

namespace quern {

/// A gain that moves in a line over one quantum.
struct Ramp {
  float from = 1;
  float to = 1;

  [[nodiscard]] bool rests_at(float gain) const { return from == gain && to == gain; }
  [[nodiscard]] float at(int frame) const {
    return from + (to - from) * (1.0F / track_frames) * static_cast<float>(frame);
  }

  void scale(Bus bus) const {
    if (rests_at(1)) {
      return;
    }
    const Ramp ramp = *this;  // The copy cannot alias the samples, so the loop vectorises.
    for (Track& track : bus) {
      for (int frame = 0; frame < track_frames; ++frame) {
        track[frame] *= ramp.at(frame);
      }
    }
  }

  void add(const Track& source, Track& target) const {
    const Ramp ramp = *this;
    for (int frame = 0; frame < track_frames; ++frame) {
      target[frame] += source[frame] * ramp.at(frame);
    }
  }
};

/// Follows a target in about 10 ms, and then equals it exactly.
class SmoothedGain {
 public:
  explicit SmoothedGain(double rate)
      : share_(static_cast<float>(track_frames / (track_frames + 0.01 * rate))) {}

  void aim(double target) { target_ = static_cast<float>(target); }
  void jump() { value_ = target_; }

  /// The ramp for the next quantum.
  Ramp next() {
    const float from = value_;
    const float distance = target_ - value_;
    const bool arrived = std::abs(distance) <= 1e-4F * std::max(target_, 0.1F);
    value_ = arrived ? target_ : value_ + distance * share_;
    return {from, value_};
  }

 private:
  float share_;
  float target_ = 1;
  float value_ = 1;
};

}  // namespace quern
