// Gives a stream the harmony of a set of partials.
#pragma once

#include <span>

#include "engine/analysis/partials.h"
#include "engine/base/result.h"
#include "engine/patch/stream.h"

namespace quern {

/// Makes `lane`, which is `frequency` or `pitch`, one draw whose curve picks each partial as often
/// as it is salient, and makes `gain` follow it to add the partial's level below the strongest.
/// For `pitch`, `unison_hz` is the partial that needs no transposition.
Status write_partials(Stream& stream, LaneId lane, std::span<const Partial> partials,
                      double unison_hz);

}  // namespace quern
