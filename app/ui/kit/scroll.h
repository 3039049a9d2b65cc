#pragma once

#include <string_view>

#include "app/ui/kit/box.h"
#include "app/ui/kit/theme.h"

namespace quern::ui {

/// A column that scrolls within a box, by wheel, bar or finger, for as long as it lives. The bar
/// lies in the side padding.
class Scroll : public Column {
 public:
  Scroll(std::string_view name, Box box, float padding = size::padding);
  ~Scroll();
  Scroll(const Scroll&) = delete;
  Scroll& operator=(const Scroll&) = delete;
};

/// Tells the current window how tall its content is, and lets a finger drag it.
void finish_scrolling(float content_height);

}  // namespace quern::ui
