#include "app/ui/shell/keyboard.h"

#include <imgui_internal.h>

#include <algorithm>

#include "app/ui/kit/popups.h"

namespace quern::ui {
namespace {

bool pressed(ImGuiKey key) { return ImGui::IsKeyPressed(key, false); }

bool takes_notes(const Document& document) {
  const std::vector<Stream>& streams = document.patch().streams;
  return document.score() != nullptr ||
         std::any_of(streams.begin(), streams.end(), [](const Stream& s) { return s.notes; });
}

void act_with_control(Studio& studio) {
  const bool shift = ImGui::GetIO().KeyShift;
  if (pressed(ImGuiKey_Y) || (pressed(ImGuiKey_Z) && shift)) {
    studio.document().redo();
  } else if (pressed(ImGuiKey_Z)) {
    studio.document().undo();
  } else if (pressed(ImGuiKey_C)) {
    studio.sharing().share();
  } else if (pressed(ImGuiKey_V)) {
    studio.sharing().paste();
  } else if (pressed(ImGuiKey_O)) {
    studio.files().pick();
  } else if (pressed(ImGuiKey_S)) {
    studio.files().save_project();
  }
}

void act_alone(Context& context) {
  Studio& studio = context.studio;
  View& view = context.view;
  if (pressed(ImGuiKey_N)) {
    studio.pieces().roll_dice();
  } else if (pressed(ImGuiKey_M)) {
    studio.pieces().mutate(view.mutation);
  } else if (pressed(ImGuiKey_R)) {
    studio.recorder().toggle();
  } else if (pressed(ImGuiKey_Q)) {
    studio.midi().panic();
  } else if (pressed(ImGuiKey_B)) {
    view.asked = Sheet::presets;
  } else if (pressed(ImGuiKey_Z) || pressed(ImGuiKey_X)) {
    view.octave = std::clamp(view.octave + (pressed(ImGuiKey_X) ? 1 : -1), 0, 8);
  } else if (ImGui::GetIO().InputQueueCharacters.contains('?')) {
    view.asked = Sheet::keys;
  }
  const int scenes = std::min(static_cast<int>(context.patch().scenes.size()), 9);
  for (int scene = 0; scene < scenes; ++scene) {
    if (pressed(static_cast<ImGuiKey>(ImGuiKey_1 + scene))) {
      static_cast<void>(studio.scenes().recall(scene));  // It shows its own error.
    }
  }
}

}  // namespace

void Keyboard::act(Context& context) {
  const ImGuiIO& io = ImGui::GetIO();
  // Space plays, so ImGui must not also press the focused widget with it.
  const ImGuiID owner = ImGui::GetID("transport");
  ImGui::SetKeyOwner(ImGuiKey_Space, owner, ImGuiInputFlags_LockUntilRelease);
  if (io.WantTextInput || io.KeyAlt) {
    return;
  }
  if (io.KeyCtrl) {
    act_with_control(context.studio);
    return;
  }
  if (ImGui::GetKeyData(ImGuiKey_Space)->DownDuration == 0) {
    context.studio.transport().toggle();
  }
  if (!any_popup_open()) {
    act_alone(context);
  }
}

bool Keyboard::piano_key(Context& context, int semitone, bool down) {
  std::optional<int>& note = notes_[semitone];
  if (!down && note) {
    context.studio.midi().note_off(*note);
    note.reset();
    return true;
  }
  if (down && !note && !ImGui::GetIO().WantTextInput && takes_notes(context.studio.document())) {
    note = 12 * (context.view.octave + 1) + semitone;
    context.studio.midi().note_on(*note);
  }
  return note.has_value();
}

}  // namespace quern::ui
