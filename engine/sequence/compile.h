#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/patch/patch.h"

namespace quern {

/// The image of a valid patch: all that decides its grains, as flat bytes that mean the same at
/// any address and on any platform. Sounds, envelopes, voicings and the master are not in it.
std::vector<std::byte> compile_image(const Patch& patch);

/// Whether a Sequencer can safely run these bytes, which must be aligned to 8. It looks at each
/// step and keyframe once, and does not allocate.
bool is_valid_image(std::span<const std::byte> image);

}  // namespace quern
