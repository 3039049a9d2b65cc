// Whole pieces from a number. Links rely on version 1, so what a seed gives never changes.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/patch/patch.h"

namespace quern {

/// The piece that a first visit opens on.
inline constexpr std::uint32_t opening_seed = 790;

/// Generator 1.
Patch generate(std::uint32_t seed);

/// The kind of piece that a seed gives, such as "Bells".
std::string_view family_name(std::uint32_t seed);

/// A number below 2^32 is itself. Any other text is hashed, ignoring outer spaces and ASCII case.
std::uint32_t seed_from_text(std::string_view text);

/// The dice: generate(seed), with the locked streams and lanes of `current` carried over together
/// with the sources and envelopes that they use.
Patch generate_keeping_locks(std::uint32_t seed, const Patch& current);

/// A variation of a valid patch. `amount`, from 0 to 1, sets how many lanes change and how far;
/// each `variation` gives another. Locked streams and lanes stay as they are.
Patch mutate(const Patch& patch, double amount, std::uint32_t variation);

}  // namespace quern
