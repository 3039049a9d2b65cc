// What the widgets of one frame share: their names and places, the tooltip, and when to draw next.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "app/ui/kit/box.h"

namespace quern::ui {

struct NamedWidget {
  std::string name;
  Box box;                   ///< The part that is not scrolled away.
  ImGuiID layer = 0;         ///< Popups and messages lie over the rest, each on a layer of its own.
  bool cut_at_side = false;  ///< Nothing scrolls sideways, so this is a fault of the layout.
};

/// Open and close the window that covers the screen. Call them inside ImGui's frame.
void begin_frame();
void end_frame();
Box screen();

/// Lets scripts find a box by name. `press` does this for every widget.
void name_widget(std::string_view name, Box box);
/// Those of the last whole frame.
const std::vector<NamedWidget>& named_widgets();

/// Shows a line beside a box, at once, for this frame.
void show_tip(Box beside, std::string_view words);
/// The same in red for a few seconds, for what a field refuses.
void complain(Box beside, std::string_view words);

/// Nothing is drawn while nothing changes, so whatever moves by itself asks for its next frame.
void redraw_in(double seconds = 0);
/// When the last frame asked for the next, on ImGui's clock.
double redraw_time();

/// ImGui takes quick clicks and keys one frame at a time.
bool input_is_waiting();

/// Whether a key that repeats is down: Backspace, Delete, Enter, Tab or an arrow.
bool key_is_repeating();

/// Whether the pointer is a finger.
bool touching();

}  // namespace quern::ui
