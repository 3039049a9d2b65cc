#pragma once

#include <array>

#include "engine/base/limits.h"
#include "engine/dsp/bus.h"

namespace quern {

/// A look-ahead limiter with one gain for all channels. It delays the sound by one quantum, on or
/// off, so that switching it moves nothing in time.
class Limiter {
 public:
  static constexpr float ceiling = 0.99F;

  explicit Limiter(double rate);

  /// The samples must be finite. Below the ceiling, or while not `on`, they pass unchanged.
  void process(Bus bus, bool on);
  void clear();

  [[nodiscard]] float gain() const { return gain_; }

 private:
  int hold_quanta_;
  float release_share_;

  std::array<Track, limits::speakers> delayed_{};
  std::size_t channels_ = 0;
  float delayed_needs_ = 1;  ///< The gain that the delayed quantum may have.
  float gain_ = 1;
  int hold_left_ = 0;
};

}  // namespace quern
