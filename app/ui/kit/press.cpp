#include "app/ui/kit/press.h"

#include <imgui_internal.h>

#include <utility>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/paint.h"

namespace quern::ui {
namespace {

constexpr float tooltip_delay_seconds = 0.55F;
constexpr float long_press_seconds = 0.55F;
constexpr int long_press_frames = 6;

/// There is one pointer, so one drag. It is known by the time of its press.
struct Drag {
  double pressed_at = -1;
  bool grabbed = false;
  bool moving = false;
  int frames = 0;
  bool long_pressed = false;
} drag;

/// The widget whose press has ended some typing, and starts a frame late.
ImGuiID starts_late = 0;

bool far_enough(Grab grab) {
  const ImGuiIO& io = ImGui::GetIO();
  const ImVec2 moved = io.MousePos - io.MouseClickedPos[0];
  const ImVec2 reach{std::abs(moved.x), std::abs(moved.y)};
  if (!touching()) {
    return std::max(reach.x, reach.y) >= 3;
  }
  return grab == Grab::all ? std::max(reach.x, reach.y) >= 6 : reach.x >= 8 && reach.x > reach.y;
}

void follow_drag(Press& press, Grab grab) {
  const ImGuiIO& io = ImGui::GetIO();
  if (press.started) {
    drag = {io.MouseClickedTime[0], grab == Grab::all, false};
  }
  if (press.held && grab != Grab::none && (drag.moving || far_enough(grab))) {
    press.dragging = true;
    press.moved = drag.moving ? io.MouseDelta : press.at - press.origin;
    drag.grabbed = drag.moving = true;
  }
  const bool resting = io.MouseDragMaxDistanceSqr[0] < 64 && !drag.moving && !drag.long_pressed;
  // On a slow device one frame can outlast a long press, so frames are counted too.
  if (press.held && touching() && resting && ++drag.frames > long_press_frames &&
      io.MouseDownDuration[0] >= long_press_seconds && !input_is_waiting()) {
    press.context = drag.long_pressed = true;
  }
}

void offer_help(const Press& press, Box box, std::string_view help) {
  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  if (help.empty() || touching() || gui.ActiveId != 0) {
    return;
  }
  if (press.hovered && gui.HoveredIdNotActiveTimer < tooltip_delay_seconds) {
    redraw_in(tooltip_delay_seconds - gui.HoveredIdNotActiveTimer);
  } else if (press.hovered) {
    show_tip(box.height > 64 ? Box{press.at.x, press.at.y, 0, 16} : box, help);
  } else if (press.focused && gui.NavDisableMouseHover) {
    show_tip(box, help);
  }
}

}  // namespace

Press press(std::string_view name, Box box, std::string_view help, Grab grab) {
  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  const ImGuiIO& io = gui.IO;
  ImGuiWindow& window = *ImGui::GetCurrentWindow();
  Press press{.id = window.GetID(name.data(), name.data() + name.size()),
              .at = io.MousePos,
              .origin = io.MouseClickedPos[0]};
  const ImRect rect(box.min(), box.max());
  if (window.SkipItems || !ImGui::ItemAdd(rect, press.id)) {
    return press;
  }
  name_widget(name, box);

  const bool was_held = gui.ActiveId == press.id && gui.ActiveIdSource == ImGuiInputSource_Mouse;
  const bool pressed = ImGui::ButtonBehavior(rect, press.id, &press.hovered, &press.held,
                                             ImGuiButtonFlags_NoHoveredOnFocus);
  press.held = press.held && gui.ActiveIdSource == ImGuiInputSource_Mouse;
  press.started = was_held ? std::exchange(starts_late, 0) == press.id : press.held;
  press.released = was_held && !press.held;
  // What was typed must reach its own step or stream before this press selects another.
  if (press.started && !was_held && io.WantTextInput) {
    starts_late = press.id;
    press.started = press.held = false;
  }
  press.entered = pressed && !was_held;
  press.double_clicked = press.started && io.MouseClickedCount[0] == 2;
  press.focused = gui.NavId == press.id && !gui.NavDisableHighlight;
  press.context = (press.hovered && io.MouseClicked[1]) ||
                  (press.focused && ImGui::IsKeyPressed(ImGuiKey_Menu, false));
  follow_drag(press, grab);
  press.clicked = press.entered || (pressed && !drag.moving);
  if (touching() && !press.held) {
    press.hovered = false;
  }

  if (press.focused) {
    outline(box.inset(-2), colour::drawn, size::radius + 2, 1.5F);
  }
  offer_help(press, box, help);
  return press;
}

int arrow_keys(const Press& press, ImGuiKey less, ImGuiKey more) {
  if (!press.focused) {
    return 0;
  }
  ImGui::SetKeyOwner(less, press.id);
  ImGui::SetKeyOwner(more, press.id);
  return static_cast<int>(ImGui::IsKeyPressed(more)) - static_cast<int>(ImGui::IsKeyPressed(less));
}

float wheel(const Press& press) {
  if (!press.hovered) {
    return 0;
  }
  ImGui::SetKeyOwner(ImGuiKey_MouseWheelY, press.id);
  return ImGui::GetIO().MouseWheel;
}

void end_drag() {
  if (ImGui::IsMouseDown(0) && !ImGui::GetIO().WantTextInput) {
    ImGui::ClearActiveID();
  }
}

bool drag_is_grabbed() {
  return drag.grabbed && drag.pressed_at == ImGui::GetIO().MouseClickedTime[0];
}

}  // namespace quern::ui
