#include "app/studio/scenes.h"

#include <algorithm>

#include "app/document/edits.h"
#include "engine/patch/morph.h"

namespace quern {

void Scenes::add() { store(static_cast<int>(document_.patch().scenes.size())); }

void Scenes::store(int scene) {
  if (messages_.check(document_.try_edit(
          "Store a scene", [&](Patch& patch) { return store_scene(patch, scene); }))) {
    recalled_ = scene;
  }
}

void Scenes::rename(int scene, const std::string& name) {
  messages_.check(document_.try_edit(
      "Rename a scene", [&](Patch& patch) { return rename_scene(patch, scene, name); }));
}

void Scenes::remove(int scene) {
  if (messages_.check(document_.try_edit(
          "Remove a scene", [&](Patch& patch) { return remove_scene(patch, scene); }))) {
    morph_from -= morph_from > scene ? 1 : 0;
    morph_to -= morph_to > scene ? 1 : 0;
  }
}

Status Scenes::recall(int scene, std::optional<When> when) {
  transport_.sync();
  Status status =
      document_.try_edit("Scene", [&](Patch& patch) { return recall_scene(patch, scene); });
  if (messages_.check(status)) {
    transport_.sync(when.value_or(timing));
    recalled_ = scene;
    amount_ = scene == morph_from ? 0 : scene == morph_to ? 1 : amount_;
  }
  return status;
}

std::optional<int> Scenes::current() const {
  const Patch& patch = document_.patch();
  const int count = static_cast<int>(patch.scenes.size());
  // Among equal scenes, the one that was chosen last comes first.
  for (int i = 0; i < count; ++i) {
    if (const int scene = (recalled_ + i) % count; patch.scenes[scene].streams == patch.streams) {
      return scene;
    }
  }
  return std::nullopt;
}

Status Scenes::morph(double amount) {
  amount = amount > 0 ? std::min(amount, 1.0) : 0;
  Status status = document_.try_edit("Morph", [&](Patch& patch) -> Status {
    if (std::min(morph_from, morph_to) < 0 ||
        std::max(morph_from, morph_to) >= static_cast<int>(patch.scenes.size())) {
      return Error{"A morph needs two scenes. Store another first."};
    }
    patch.streams =
        quern::morph(patch.scenes[morph_from].streams, patch.scenes[morph_to].streams, amount);
    return {};
  });
  if (messages_.check(status)) {
    amount_ = amount;
  }
  return status;
}

}  // namespace quern
