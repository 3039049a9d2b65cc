// What "Add stream" offers: each method as a few streams to start from.
#pragma once

#include <span>
#include <string_view>

#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

struct StartingPoint {
  std::string_view name;  ///< "cloud", "rhythm", "stretch", "keyboard", "glisson", "fof-a" …
  std::string_view label;
  std::string_view group;  ///< "Recordings", "Particles", "Voices" or "Live".
  std::string_view help;
};

/// In menu order, with each group together.
std::span<const StartingPoint> starting_points();

/// Appends the streams, with any source or envelope that the patch lacks, and gives the index of
/// the first. Those that granulate a recording read `source` if it is one, or else the patch's
/// first recording, or else a factory sound. On failure the patch is as it was.
Result<int> add_starting_point(Patch& patch, std::string_view name, int source = -1);

/// Makes the FOF streams from `first_stream` on sing a vowel: 'a', 'e', 'i', 'o' or 'u'.
Status set_vowel(Patch& patch, int first_stream, char vowel);

}  // namespace quern
