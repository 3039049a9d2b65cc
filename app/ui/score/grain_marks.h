#pragma once

#include <vector>

#include "engine/score/piece.h"

namespace quern::ui {

/// What a picture needs of one grain.
struct GrainMark {
  double time = 0;
  float seconds = 0;
  float octaves = 0;  ///< Above 1 Hz.
  float gain_db = 0;
  float pan = 0;
};

/// The grains that sound in a stretch of a score, or an even sample where there are too many to
/// draw. The work is bounded, whatever the score holds.
std::vector<GrainMark> grain_marks(const Score& score, Range seconds);

}  // namespace quern::ui
