#include "engine/dsp/limiter.h"

#include <algorithm>

#include "engine/dsp/math.h"
#include "engine/dsp/ramp.h"

namespace quern {
namespace {

/// Half a cycle of 20 Hz, so that the gain does not ride the waves of a bass note.
constexpr double hold_seconds = 0.025;
constexpr double release_seconds = 0.15;

}  // namespace

Limiter::Limiter(double rate)
    : hold_quanta_(static_cast<int>(hold_seconds * rate / track_frames) + 1),
      release_share_(static_cast<float>(1 - math::exp(-track_frames / (release_seconds * rate)))) {}

void Limiter::process(Bus bus, bool on) {
  const float peak = on ? peak_of(bus) : 0;
  const float needs = peak > ceiling ? ceiling / peak : 1;

  // Both ends of a quantum's ramp are within what that quantum needs, so all of the ramp is.
  const float allowed = std::min(needs, delayed_needs_);
  const float before = gain_;
  if (allowed < 1 && allowed <= gain_ * 1.01F) {
    gain_ = std::min(gain_, allowed);
    hold_left_ = hold_quanta_;
  } else if (hold_left_ > 0) {
    --hold_left_;
  } else {
    gain_ += (allowed - gain_) * release_share_;
    gain_ = gain_ > 0.9999F ? allowed : gain_;
  }
  delayed_needs_ = needs;

  for (std::size_t channel = 0; channel < bus.size(); ++channel) {
    if (channel >= channels_) {
      delayed_[channel] = {};
    }
    std::swap(bus[channel], delayed_[channel]);
  }
  channels_ = bus.size();

  const Ramp ramp{before, gain_};
  ramp.scale(bus);
}

void Limiter::clear() {
  channels_ = 0;
  delayed_needs_ = 1;
  gain_ = 1;
  hold_left_ = 0;
}

}  // namespace quern
