#pragma once

#include <vector>

#include "engine/analysis/atom_groups.h"
#include "engine/patch/patch.h"

namespace quern {

/// The grains that a texture's stream really makes in many passes of the timeline of `patch`, each
/// with its time within a pass and the energy that it adds to an average pass.
std::vector<Event> trial_events(const Stream& stream, Patch patch);

}  // namespace quern
