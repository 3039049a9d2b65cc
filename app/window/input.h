// From SDL's events to the workstation.
#pragma once

#include <SDL.h>

#include <string>

#include "app/ui/workstation.h"

namespace quern {

/// Takes an event of the pointer, the keys or the focus. One unit of SDL's is `points` points.
void take_input(SDL_Event event, float points, ui::Workstation& workstation);
/// Sends text to the focused field. "\b" and "\n" alone are Backspace and Enter.
void take_text(const std::string& text);

/// An SDL event filter that drops the keys which belong to a browser, so that SDL does not keep
/// them from it.
int leave_browser_keys(void* unused, SDL_Event* event);

}  // namespace quern
