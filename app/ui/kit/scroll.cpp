#include "app/ui/kit/scroll.h"

#include <imgui_internal.h>

#include <string>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/press.h"

namespace quern::ui {

Scroll::Scroll(std::string_view name, Box box, float padding) {
  ImGui::SetCursorScreenPos(box.min());
  ImGui::BeginChild(std::string(name).c_str(),
                    {std::max(box.width, 1.F), std::max(box.height, 1.F)}, ImGuiChildFlags_None,
                    ImGuiWindowFlags_NavFlattened | ImGuiWindowFlags_NoBackground);
  box_ = box.inset(padding, 0);
  box_.y = ImGui::GetCursorScreenPos().y;
}

Scroll::~Scroll() {
  finish_scrolling(used_);
  ImGui::EndChild();
}

void finish_scrolling(float content_height) {
  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  ImGuiWindow& window = *ImGui::GetCurrentWindow();
  window.DC.CursorPos = window.DC.CursorStartPos;
  window.DC.CursorMaxPos = window.DC.CursorStartPos + ImVec2{0, content_height};
  window.DC.IsSetPos = false;
  if (std::abs(window.ContentSize.y - content_height) >= 1 && !window.SkipItems) {
    redraw_in();
  }

  const ImGuiID id = window.GetID("finger");
  if (gui.ActiveId == id) {
    ImGui::KeepAliveID(id);
    ImGui::SetScrollY(window.Scroll.y - gui.IO.MouseDelta.y);
    if (!gui.IO.MouseDown[0]) {
      ImGui::ClearActiveID();
    }
    return;
  }
  const bool pulled = touching() && gui.IO.MouseDown[0] && !drag_is_grabbed() &&
                      std::abs(gui.IO.MousePos.y - gui.IO.MouseClickedPos[0].y) >= 8;
  if (pulled && window.ScrollMax.y > 0 && gui.HoveredWindow == &window &&
      window.InnerRect.Contains(gui.IO.MouseClickedPos[0])) {
    ImGui::SetActiveID(id, &window);
    ImGui::SetScrollY(window.Scroll.y - (gui.IO.MousePos.y - gui.IO.MouseClickedPos[0].y));
  }
}

}  // namespace quern::ui
