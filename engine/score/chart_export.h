// From grains to a chart's text.
#pragma once

#include <span>
#include <string>

#include "engine/base/progress.h"
#include "engine/base/result.h"
#include "engine/score/piece.h"

namespace quern {

/// A chart that renders as `grains` do on `patch`, without its limiter and reverb. It lasts at
/// least `seconds`. The error lists everything that a chart cannot hold.
Result<std::string> chart_from_grains(std::span<const Grain> grains, const Patch& patch,
                                      double seconds, int rate = 48000);

/// The same for the grains that a piece starts in its first `seconds`.
Result<std::string> chart_from_piece(const Piece& piece, double seconds, int rate = 48000,
                                     const Progress& progress = {});

}  // namespace quern
