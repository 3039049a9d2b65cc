// When lanes and streams repeat.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/patch/stream.h"

namespace quern {

struct Period {
  double grains = 1;   ///< Whole. Infinite past the range of a double.
  bool exact = true;   ///< False past 2^53, where `grains` is rounded.
  double seconds = 0;  ///< For a stream whose waits repeat soon enough to be added up, or else 0.
};

/// The lane's length times the lcm of its LCGs' periods. None if it never repeats in grains: it has
/// a draw without an LCG, or moves with a clock, keyframes or an LFO.
std::optional<Period> lane_period(const Lane& lane);

/// The lcm of the lanes' periods, counted in triggers. Chance, jitter, scanning and the trigger's
/// own randomness are not part of the pattern.
std::optional<Period> pattern_period(const Stream& stream, double tempo);

}  // namespace quern
