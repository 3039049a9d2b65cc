// Menus, popovers and dialogs. Each is as tall as its rows, and scrolls if the screen is not.
//
//   if (button("shape", box, {.label = "Shape", .menu = true})) { open_popup("shape"); }
//   if (Popup menu{"shape", box}) {
//     if (menu.item("bell", {.label = "Bell"})) { … }
//   }
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "app/ui/kit/buttons.h"

namespace quern::ui {

/// Opens the Popup or Dialog of that name. Its constructor must run in every frame from then on.
void open_popup(std::string_view name);
bool any_popup_open();

struct MenuItem {
  std::string_view label;
  std::string_view icon;
  std::string_view help;
  std::string_view detail;  ///< At the right: a key, or a length.
  bool checked = false;
  bool enabled = true;
};

class Popup : public Column {
 public:
  /// It opens under `anchor`, or over it where there is more room.
  Popup(std::string_view name, Box anchor, float width = 220, float padding = 6);
  ~Popup();
  Popup(const Popup&) = delete;
  Popup& operator=(const Popup&) = delete;

  /// Whether it is open.
  explicit operator bool() const { return open_; }
  /// Whether it was clicked, which closes the popup. Its widget is "popup/name".
  bool item(std::string_view name, const MenuItem& item);
  void section(std::string_view title);
  void separator();
  void close();
  /// Whether this is its first frame.
  [[nodiscard]] bool appearing() const;

 protected:
  /// Without an anchor it is modal, and in the middle of the screen.
  Popup(std::string_view name, const Box* anchor, float width, float padding);

  std::string_view name_;
  ImGuiID id_ = 0;
  float padding_ = 0;
  bool open_ = false;
};

/// Dims the rest. Escape, its close button or a click outside closes it.
class Dialog : public Popup {
 public:
  Dialog(std::string_view name, std::string_view title, float width);
};

/// The menu of a dropdown, for a button of the caller's own.
std::optional<int> option_menu(std::string_view name, Box anchor, Options options, int chosen);

}  // namespace quern::ui
