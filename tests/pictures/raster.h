// Turns ImGui's triangles into a PNG file, so that pictures need no screen and no graphics driver.
#pragma once

#include <imgui.h>

#include <string>

#include "app/ui/place.h"

namespace quern::test {

/// The part of the frame within `crop`, which is in pixels.
std::string png_of(const ImDrawData& frame, ImU32 ground, ui::Place crop);

}  // namespace quern::test
