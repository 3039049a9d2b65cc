// What surrounds the panels.
#pragma once

#include "app/ui/context.h"
#include "app/ui/shell/layout.h"

namespace quern::ui {

void draw_top_bar(Context& context, Box box);
/// The popover of the meter: gain, limiter, reverb, speakers and the cap on grains.
void draw_master(Context& context, Box anchor);
/// Files, the clipboard, MIDI and the keys.
void draw_main_menu(Context& context, Box anchor);

/// The tabs along the bottom of a small screen.
void draw_area_tabs(Context& context, Box box);
/// The gap between the stage and the lanes, which can be dragged.
void draw_divider(Context& context, const Layout& layout);

/// Messages and the progress of long work, over everything else.
void draw_messages(Context& context, const Layout& layout);
/// The same from within a dialog, which lets nothing else be pressed.
void draw_messages_over_dialog(Context& context);

}  // namespace quern::ui
