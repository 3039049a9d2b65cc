// The one way in which a widget meets the mouse, a finger and the keyboard.
#pragma once

#include <cstdint>
#include <string_view>

#include "app/ui/kit/box.h"

namespace quern::ui {

/// Which drags of a finger the widget keeps. The others scroll the panel.
enum class Grab : std::uint8_t { none, sideways, all };

struct Press {
  ImGuiID id = 0;
  bool hovered = false;
  bool started = false;   ///< The pointer went down in this frame.
  bool held = false;      ///< It is down, wherever it has gone since.
  bool dragging = false;  ///< It has moved far enough to be no click.
  bool released = false;
  bool clicked = false;  ///< Released in place, or Enter.
  bool entered = false;  ///< Enter.
  bool double_clicked = false;
  bool context = false;  ///< A right-click, a long press or the Menu key.
  bool focused = false;  ///< By the keyboard.
  ImVec2 at;
  ImVec2 origin;  ///< Where the pointer went down.
  ImVec2 moved;   ///< Since the last frame of the drag, or in its first since `origin`.
};

/// Makes a box a widget, which the caller paints. `name` is unique on the screen and holds no
/// user's text; scripts find the widget by it. `help` is its tooltip.
Press press(std::string_view name, Box box, std::string_view help = {}, Grab grab = Grab::none);

/// −1, 0 or 1 from a pair of arrow keys, which then do not move the focus.
int arrow_keys(const Press& press, ImGuiKey less, ImGuiKey more);
/// The wheel's turn over the widget, which then does not scroll the panel.
float wheel(const Press& press);

/// Ends the drag that is under way, though the pointer stays down.
void end_drag();
/// Whether a widget has kept the drag that is under way.
bool drag_is_grabbed();

}  // namespace quern::ui
