#include "engine/player/controllers.h"

#include <algorithm>
#include <string>

#include "engine/patch/address.h"
#include "engine/patch/morph.h"
#include "engine/patch/validate.h"

namespace quern {
namespace {

bool recall(Patch& patch, std::size_t scene) {
  if (scene >= patch.scenes.size()) {
    return false;
  }
  patch.streams = patch.scenes[scene].streams;
  return true;
}

bool move_control(Patch& patch, const MidiBinding& binding, double travel) {
  const std::optional<Control> control = describe(patch, binding.target);
  if (!control) {
    return false;
  }
  Patch edited = patch;
  const double value = value_at_travel(control->parameter, binding.range, travel);
  if (!set_value(edited, binding.target, snap_value(control->parameter, value)) ||
      !validate(edited)) {
    return false;
  }
  patch = std::move(edited);
  return true;
}

bool edit(Patch& patch, const MidiBinding& binding, double travel) {
  if (binding.target == "morph" && patch.scenes.size() >= 2) {
    const double amount = binding.range.low + travel * (binding.range.high - binding.range.low);
    patch.streams =
        morph(patch.scenes[0].streams, patch.scenes[1].streams, std::clamp(amount, 0.0, 1.0));
    return true;
  }
  for (std::size_t scene = 0; scene < patch.scenes.size(); ++scene) {
    if (binding.target == "scenes/" + std::to_string(scene)) {
      return travel >= 0.5 && recall(patch, scene);
    }
  }
  return move_control(patch, binding, travel);
}

}  // namespace

ControllerEffect apply_controller(Patch& patch, const MidiMessage& message) {
  ControllerEffect effect;
  if (message.kind == MidiKind::program) {
    effect.edited = recall(patch, static_cast<std::size_t>(message.number));
  }
  if (message.kind != MidiKind::controller) {
    return effect;
  }
  for (const MidiBinding& binding : std::vector(patch.midi)) {
    if (binding.controller != message.number ||
        (binding.channel != 0 && binding.channel != message.channel)) {
      continue;
    }
    if (binding.target == "freeze") {
      effect.freeze = message.value >= 0.5;
    } else {
      effect.edited |= edit(patch, binding, message.value);
    }
  }
  return effect;
}

}  // namespace quern
