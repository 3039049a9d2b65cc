// What the parts of a patch are called on screen.
#pragma once

#include <string>

#include "engine/patch/patch.h"

namespace quern::ui {

/// The stream's own name, or "Stream 2".
std::string stream_label(const Patch& patch, int stream);
/// A lane's value in words: a source by its name, and a number with its unit.
std::string lane_value_label(const Patch& patch, LaneId lane, double value);

}  // namespace quern::ui
