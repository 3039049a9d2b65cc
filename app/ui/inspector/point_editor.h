#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "app/ui/kit/box.h"
#include "engine/grain/envelope.h"
#include "engine/grain/parameters.h"

namespace quern::ui {

/// Breakpoints joined by straight lines. A click adds one, a drag moves one between its neighbours,
/// and a double-click or a right-click removes one. It gives the points when they change.
std::optional<std::vector<Point>> point_editor(std::string_view name, Box box,
                                               const std::vector<Point>& points, Range across,
                                               Range up);

}  // namespace quern::ui
