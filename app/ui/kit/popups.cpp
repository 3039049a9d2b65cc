#include "app/ui/kit/popups.h"

#include <imgui_internal.h>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/scroll.h"

namespace quern::ui {
namespace {

ImGuiID popup_id(std::string_view name) { return ImHashData(name.data(), name.size(), 1); }

/// Holds the height that each popup had in its last frame.
ImGuiStorage& heights() {
  return ImGui::GetCurrentContext()->CurrentWindowStack[0].Window->StateStorage;
}

Box place_popup(const Box* anchor, float width, float height) {
  const Box room = screen().inset(size::gap);
  width = std::min(width, room.width);
  if (!anchor) {
    return room.centred(width, std::min(height, room.height));
  }
  const float below = room.bottom() - anchor->bottom() - 4;
  const float above = anchor->y - 4 - room.y;
  const bool under = height <= below || below >= above;
  height = std::min(height, under ? below : above);
  return {std::max(std::min(anchor->x, room.right() - width), room.x),
          under ? anchor->bottom() + 4 : anchor->y - 4 - height, width, height};
}

}  // namespace

void open_popup(std::string_view name) {
  // A long press opens a menu while the finger is still down on the widget.
  ImGui::ClearActiveID();
  ImGui::OpenPopupEx(popup_id(name));
  redraw_in();
}

bool any_popup_open() { return !ImGui::GetCurrentContext()->OpenPopupStack.empty(); }

Popup::Popup(std::string_view name, Box anchor, float width, float padding)
    : Popup(name, &anchor, width, padding) {}

Popup::Popup(std::string_view name, const Box* anchor, float width, float padding)
    : name_(name), padding_(padding) {
  if (!any_popup_open()) {
    return;
  }
  id_ = popup_id(name);
  if (!ImGui::IsPopupOpen(id_, ImGuiPopupFlags_None)) {
    return;
  }
  const Box box = place_popup(anchor, width, heights().GetFloat(id_, 40));
  ImGui::SetNextWindowPos(box.min());
  ImGui::SetNextWindowSize({box.width, box.height});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 12);
  open_ = ImGui::BeginPopupEx(id_, ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                       ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoSavedSettings |
                                       (anchor ? 0 : ImGuiWindowFlags_Modal));
  ImGui::PopStyleVar();
  if (open_) {
    box_ = box.inset(padding, 0);
    box_.y = ImGui::GetCursorScreenPos().y;
    box_.width -= std::max(ImGui::GetCurrentWindow()->ScrollbarSizes.x - padding + 1, 0.F);
    used_ = padding;
  }
}

Popup::~Popup() {
  if (!open_) {
    return;
  }
  const float height = std::ceil(used_ + padding_);
  if (heights().GetFloat(id_) != height || appearing()) {
    heights().SetFloat(id_, height);
    redraw_in();
  }
  finish_scrolling(height);
  ImGui::EndPopup();
}

bool Popup::item(std::string_view name, const MenuItem& item) {
  Box box = row(touching() ? 36 : 28, 0);
  const Press result = press(std::string(name_).append("/").append(name), box, item.help);
  if (item.checked && appearing()) {
    ImGui::SetItemDefaultFocus();
  }
  if (item.enabled && (result.hovered || result.focused)) {
    fill(box, colour::hover, 4);
  }
  box = box.inset(8, 0);
  const Colour ink = !item.enabled ? colour::faint : item.checked ? colour::accent : colour::text;
  if (!item.icon.empty()) {
    text(box.cut_left(24), item.icon, {Face::body, item.enabled ? colour::muted : colour::faint});
  }
  if (item.checked) {
    text(box.cut_right(20), icon::check, {Face::body, ink, Align::right});
  }
  text(box.cut_right(text_width(item.detail, Face::small)), item.detail, caption());
  text(box, item.label, {Face::body, ink});
  if (result.clicked && item.enabled) {
    close();
    return true;
  }
  return false;
}

void Popup::section(std::string_view title) {
  space(used_ > padding_ ? 6 : 0);
  heading(row(22, 0).inset(8, 0), title);
}

void Popup::separator() { fill(row(9, 0).inset(4, 4), colour::line, 0); }

void Popup::close() {
  ImGui::CloseCurrentPopup();
  redraw_in();
}

bool Popup::appearing() const { return ImGui::IsWindowAppearing(); }

Dialog::Dialog(std::string_view name, std::string_view title, float width)
    : Popup(name, nullptr, width, 20) {
  if (!open_) {
    return;
  }
  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  Box top = row(size::control, size::padding);
  const bool dismissed = button(std::string(name).append("/close"), top.cut_right(size::control),
                                {.icon = icon::close, .help = "Close (Esc)", .look = Look::quiet});
  text(top, title, {Face::title});
  // Escape first closes a menu within the dialog, or leaves a field.
  const bool on_top = gui.OpenPopupStack.Size == gui.BeginPopupStack.Size &&
                      gui.CurrentWindow->StateStorage.GetBool(id_) && !appearing();
  gui.CurrentWindow->StateStorage.SetBool(id_, gui.OpenPopupStack.Size == gui.BeginPopupStack.Size);
  // Only the dialog and what lies over it can be hovered.
  const bool outside = gui.IO.MouseClicked[0] && !gui.HoveredWindow &&
                       !gui.CurrentWindow->Rect().Contains(gui.IO.MousePos);
  const bool escaped = ImGui::IsKeyPressed(ImGuiKey_Escape, false) && gui.ActiveId == 0;
  if (dismissed || (on_top && (outside || escaped))) {
    close();
  }
}

std::optional<int> option_menu(std::string_view name, Box anchor, Options options, int chosen) {
  if (!any_popup_open()) {
    return std::nullopt;
  }
  float width = std::max(anchor.width, 140.F);
  for (const Option& option : options) {
    width = std::max(width, std::min(text_width(option.label) + 56, 320.F));
  }
  std::optional<int> clicked;
  if (Popup menu{name, anchor, width}) {
    for (int i = 0; i < static_cast<int>(options.size()); ++i) {
      const Option& option = options[i];
      if (menu.item(option.name,
                    {.label = option.label, .help = option.help, .checked = i == chosen})) {
        clicked = i;
      }
    }
  }
  return clicked;
}

}  // namespace quern::ui
