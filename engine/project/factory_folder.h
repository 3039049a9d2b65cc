// Where the native programs find the factory sounds.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/result.h"

namespace quern {

/// The path of a factory sound's file. It is looked for in $QUERN_SOUNDS where that is set, and
/// otherwise in ../share/quern/sounds and ../sounds, counted from the running program, and
/// then where a system-wide installation puts it.
Result<std::string> factory_sound_path(std::string_view name);

}  // namespace quern
