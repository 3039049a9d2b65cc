#pragma once

#include <array>

#include "engine/base/limits.h"
#include "engine/dsp/ramp.h"

namespace quern {

/// A first-order high-pass at 3 Hz, which takes 0.1 dB from 20 Hz.
class DcBlocker {
 public:
  explicit DcBlocker(double rate);

  /// Takes away `amount` of each channel's offset.
  void process(Bus bus, Ramp amount = {});
  void clear() { offsets_ = {}; }

 private:
  double share_;
  std::array<double, limits::speakers> offsets_{};
};

}  // namespace quern
