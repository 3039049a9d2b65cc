#pragma once

#include "engine/grain/source.h"

namespace quern {

/// The period in frames of a looped recording's first channel just after `frame`, between about
/// 47 Hz and 2 kHz, by the normalised difference function of YIN. 0 where it has no clear pitch.
double detect_period(const SourceView& recording, double frame);

/// Follows the period of a recording at a moving playhead, at a bounded cost per second.
class PeriodTracker {
 public:
  /// The period at `frame`, for a grain at `time`. It measures again at most every 20 ms.
  double period(const SourceView& recording, double frame, double time);
  /// The frame nearest to `frame` that lies whole periods from the last one that this gave. Grains
  /// that start at such frames, a period apart, overlap in phase.
  double mark_near(double frame);

 private:
  const float* measured_block_ = nullptr;
  double measured_frame_ = 0;
  double measured_time_ = -1;
  double period_ = 0;
  double mark_ = 0;
  bool marked_ = false;
};

}  // namespace quern
