// From a group of events to a stream that draws events like them.
#pragma once

#include "engine/analysis/atom_groups.h"
#include "engine/patch/stream.h"

namespace quern {

/// How finely the laws are kept. A link grows with each.
struct Detail {
  int moments = 16;  ///< Keyframes of density and level. Frequency and duration have half as many.
  int slices = 16;   ///< Of a frequency curve.
  int partials = 24;
};

/// A Poisson stream for a timeline that loops after `seconds`. Its `gain` has keyframes and follows
/// `frequency`, but all their levels are 0 dB until fit_levels sets them.
Stream stream_like(const EventGroup& group, double seconds, const Detail& detail);

}  // namespace quern
