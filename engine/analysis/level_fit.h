#pragma once

#include "engine/analysis/atom_groups.h"
#include "engine/patch/patch.h"

namespace quern {

/// Sets the levels of a stream from stream_like, in whole decibels, so that its grains bring as
/// much energy to each time and each frequency as the group's events do. It listens to the grains
/// that the stream really makes on the timeline of `patch`, so the rounding of every other law is
/// made up for.
void fit_levels(Stream& stream, const EventGroup& group, const Patch& patch);

}  // namespace quern
