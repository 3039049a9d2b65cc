// A patch's grains, away from the audio thread.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "engine/patch/patch.h"
#include "engine/sequence/sequencer.h"

namespace quern {

/// A listing ends at whichever of these comes first.
struct ListingLimits {
  double seconds = std::numeric_limits<double>::infinity();
  std::uint64_t count = std::numeric_limits<std::uint64_t>::max();
};

/// Visits the grains of a valid patch in order until `visit` gives false, and returns how many the
/// caps skipped. With no limit on seconds, it also ends once the patch has stayed silent for ten
/// million triggers. `sources` is as in Program.
std::uint64_t for_each_grain(const Patch& patch, const ListingLimits& limits,
                             std::span<const SourceView> sources,
                             const std::function<bool(const SequencedGrain&)>& visit);

std::vector<Grain> list_grains(const Patch& patch, const ListingLimits& limits,
                               std::span<const SourceView> sources = {});

/// Whether the grains depend on the lengths or the samples of the patch's sounds.
bool grains_depend_on_sounds(const Patch& patch);

/// The seconds after which no more triggers come, if the timeline ends.
std::optional<double> end_seconds(const Patch& patch);

}  // namespace quern
