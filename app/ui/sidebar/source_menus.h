// The ways to get a source, shared by the sidebar and the inspector.
#pragma once

#include <optional>

#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

/// The popup `name`, with the factory sounds or the waves. It gives the one that was chosen.
std::optional<Source> factory_menu(std::string_view name, Box anchor);
std::optional<Source> wave_menu(std::string_view name, Box anchor);

/// Makes every grain of the selected stream read this source.
void use_in_stream(Context& context, int source);

/// The microphone's switch, Freeze and Keep, in a row. Their names start with `prefix`.
void live_buttons(Context& context, const std::string& prefix, Box box);

}  // namespace quern::ui
