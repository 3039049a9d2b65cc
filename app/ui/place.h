#pragma once

namespace quern::ui {

/// Where a widget is in the window, in points (CSS pixels).
struct Place {
  float x = 0;
  float y = 0;
  float width = 0;
  float height = 0;
  bool operator==(const Place&) const = default;
};

}  // namespace quern::ui
