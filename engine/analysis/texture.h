// From a sound's atoms to a patch that plays sound like it for ever.
#pragma once

#include <cstddef>
#include <span>

#include "engine/analysis/atom.h"
#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

inline constexpr std::size_t texture_link_characters = 2000;

/// An ordinary patch of sine streams on a looping timeline of `seconds`, the sound's length. Its
/// keyframes hold the atoms' local laws, in as much detail as fits texture_link_characters.
Result<Patch> make_texture(std::span<const Atom> atoms, double seconds);

}  // namespace quern
