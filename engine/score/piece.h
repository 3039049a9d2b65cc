// What can be played: a patch alone, or a patch that lends its sound to a chart or a grain list.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/base/result.h"
#include "engine/grain/grain.h"
#include "engine/patch/patch.h"

namespace quern {

enum class ScoreKind : std::uint32_t { chart, list };

/// Grains that are written out, where a stream's are drawn. It never changes once it is made.
struct Score {
  ScoreKind kind = ScoreKind::list;
  std::vector<std::byte> image;          ///< Flat and position-independent. ScoreCursor reads it.
  double seconds = 0;                    ///< To the end of the last block or grain.
  double loop_seconds = 0;               ///< One pass of a loop. Grains may ring into the next.
  int rate = 48000;                      ///< What it renders at unless another rate is asked for.
  std::uint64_t grains = 0;              ///< Before the cap on grains at once.
  std::string text;                      ///< A chart as it was typed, in UTF-8.
  std::vector<std::string> instruments;  ///< A chart's, by name.
  int keyboard_instrument = 0;           ///< The one that live notes play.
};

struct Piece {
  /// With a score, the patch gives only sources, envelopes, speakers, master and each stream's
  /// voicing. Its streams then make no grains of their own, and no grain names a missing one.
  Patch patch;
  std::shared_ptr<const Score> score;  ///< None: the patch's streams play.
};

/// Hann sine grains in stereo with no limiter: what a grain list plays where no patch is given.
Patch plain_score_patch();

/// Plays `grains`, which may come in any order, with the sources and envelopes of `patch`. It lasts
/// `seconds`, or until the last grain ends if that is later.
Result<Piece> piece_from_grains(std::span<const Grain> grains,
                                const Patch& patch = plain_score_patch(), double seconds = 0,
                                int rate = 48000);

/// The same piece, with another of its chart's instruments for live notes.
Piece with_keyboard_instrument(const Piece& piece, int instrument);

}  // namespace quern
