#pragma once

#include "engine/dsp/bus.h"
#include "engine/dsp/dc_blocker.h"

namespace quern {

/// Keeps NaN, DC and anything past full scale from a real device, whatever comes in. It adds no
/// delay, so it turns down at once where a limiter would look ahead.
class Guard {
 public:
  explicit Guard(double rate);

  void process(Bus bus);

 private:
  DcBlocker dc_blocker_;
  double kept_;          ///< How much of the excess is left after one frame.
  double loudness_ = 1;  ///< What the sound is divided by.
};

}  // namespace quern
