// What the lanes' gestures do to steps.
#pragma once

#include <cstdint>

#include "engine/patch/patch.h"

namespace quern::ui {

/// A draw's range, or a number at both ends.
Range extent_of(const Step& step);
/// The lane's parameter in this patch: an index lane ends at the last source or envelope.
Parameter lane_parameter(const Patch& patch, LaneId lane);
/// What the lane's sliders span: the usual range, or more to hold every step.
Range lane_span(const Parameter& parameter, const Lane& lane);

/// The value of a slider at `travel` from 0 to 1. Pitch moves in semitones unless it is `fine`.
double slider_value(const Parameter& parameter, Range span, double travel, bool fine);
/// Moves a range along a slider by `travel`. It keeps its width there, and stays within the span.
Range slid_range(const Parameter& parameter, Range span, Range range, double travel);

/// Further steps repeat those that the lane has.
void resize_lane(Lane& lane, int steps);
/// Moves the whole position lane so that its middle is at `position`, as far as it fits.
void centre_position(Stream& stream, double position);

enum class StepKind : std::uint8_t { fixed, random, lcg };
StepKind kind_of(const Step& step);
/// A number becomes a draw round it, and a draw the number in its middle.
void set_kind(Step& step, StepKind kind, const Parameter& parameter);

}  // namespace quern::ui
