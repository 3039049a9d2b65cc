#pragma once

#include <optional>

#include "engine/patch/patch.h"
#include "engine/player/midi.h"

namespace quern {

struct ControllerEffect {
  bool edited = false;
  std::optional<bool> freeze;
};

/// Does to a valid patch what its MIDI bindings say of a controller, and recalls the scene of a
/// program change. "morph" runs from the first scene to the second. An edit that would make the
/// patch invalid is left out.
ControllerEffect apply_controller(Patch& patch, const MidiMessage& message);

}  // namespace quern
