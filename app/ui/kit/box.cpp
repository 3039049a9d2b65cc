#include "app/ui/kit/box.h"

namespace quern::ui {

Box Box::cut_left(float size, float gap) {
  const Box strip{x, y, std::min(size, width), height};
  const float taken = std::min(size + gap, width);
  x += taken;
  width -= taken;
  return strip;
}

Box Box::cut_right(float size, float gap) {
  const float kept = std::min(size, width);
  const Box strip{right() - kept, y, kept, height};
  width -= std::min(size + gap, width);
  return strip;
}

Box Box::cut_top(float size, float gap) {
  const Box strip{x, y, width, std::min(size, height)};
  const float taken = std::min(size + gap, height);
  y += taken;
  height -= taken;
  return strip;
}

Box Box::cut_bottom(float size, float gap) {
  const float kept = std::min(size, height);
  const Box strip{x, bottom() - kept, width, kept};
  height -= std::min(size + gap, height);
  return strip;
}

Box Box::centred(float new_width, float new_height) const {
  return {std::round(x + (width - new_width) / 2), std::round(y + (height - new_height) / 2),
          new_width, new_height};
}

Box Box::column(int index, int count, float gap) const {
  const float pitch = (width + gap) / static_cast<float>(count);
  const float from = std::round(pitch * static_cast<float>(index));
  const float to = std::round(pitch * static_cast<float>(index + 1)) - gap;
  return {x + from, y, to - from, height};
}

Box Box::row(int index, int count, float gap) const {
  const Box turned = Box{y, x, height, width}.column(index, count, gap);
  return {x, turned.x, width, turned.width};
}

Box Box::within(const Box& other) const {
  const float left = std::max(x, other.x);
  const float top = std::max(y, other.y);
  return {left, top, std::max(std::min(right(), other.right()) - left, 0.F),
          std::max(std::min(bottom(), other.bottom()) - top, 0.F)};
}

}  // namespace quern::ui
