// Edits that make a step change along the timeline.
#pragma once

#include <cstddef>

#include "engine/patch/lane.h"

namespace quern {

/// The step as a draw with at least one keyframe, whose `range` spans the editor. Wherever it can,
/// it gives the values that the step gave.
Draw evolving(const Step& step, const Parameter& parameter);

/// The value at `up` from 0 to 1 across the draw's `range`, by its scale, and the way back.
double value_at_height(const Draw& draw, double up);
double height_of_value(const Draw& draw, double value);

/// The index of the keyframe at `time`. If there is none, one is added that leaves the draw as it
/// is there.
std::size_t keyframe_at(Draw& draw, double time);
/// Keeps it between its neighbours.
void move_keyframe(Draw& draw, std::size_t index, double time);
/// Without its last keyframe a step stays as that one was.
void remove_keyframe(Step& step, std::size_t index);

/// Paints probability over time and value. Each column of time that it touches becomes a keyframe
/// whose curve has `rows` weights, and the columns beside it hold the rest of the draw in place.
struct Brush {
  static constexpr std::size_t rows = 32;

  double column_seconds = 1;
  double radius = 0.05;  ///< As a share of the height.
  bool erases = false;

  /// A straight stroke over an evolving draw. x is in seconds, and y is a height from 0 to 1.
  void stroke(Draw& draw, Point from, Point to) const;
};

}  // namespace quern
