// The factory presets, from assets/presets.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/base/result.h"

namespace quern {

struct Preset {
  std::string name;  ///< As in `preset:NAME`, such as "jungle".
  std::string title;
  std::string category;
  std::string description;
  std::string_view text;  ///< A patch or a chart, for open_text.
};

/// In the order of the browser, with each category's presets together.
std::span<const Preset> presets();

/// Ignores case, and takes spaces for hyphens. The error suggests the nearest name.
Result<const Preset*> find_preset(std::string_view name);

}  // namespace quern
