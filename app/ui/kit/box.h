// Layout is cutting: a panel gets a box, and cuts off a piece for each thing that it shows.
#pragma once

#include <imgui.h>

#include <algorithm>
#include <cmath>

namespace quern::ui {

/// A rectangle of the window, in points.
struct Box {
  float x = 0;
  float y = 0;
  float width = 0;
  float height = 0;

  [[nodiscard]] float right() const { return x + width; }
  [[nodiscard]] float bottom() const { return y + height; }
  [[nodiscard]] ImVec2 min() const { return {x, y}; }
  [[nodiscard]] ImVec2 max() const { return {right(), bottom()}; }
  [[nodiscard]] ImVec2 centre() const { return {x + width / 2, y + height / 2}; }
  [[nodiscard]] bool empty() const { return width <= 0 || height <= 0; }
  [[nodiscard]] bool contains(ImVec2 point) const {
    return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
  }

  /// The point at these shares of the way across and up, and the way back, held within 0 and 1.
  [[nodiscard]] ImVec2 at(double across, double up) const {
    return {x + width * static_cast<float>(across), bottom() - height * static_cast<float>(up)};
  }
  [[nodiscard]] float across(ImVec2 point) const {
    return std::clamp((point.x - x) / std::max(width, 1.F), 0.F, 1.F);
  }
  [[nodiscard]] float up(ImVec2 point) const {
    return std::clamp((bottom() - point.y) / std::max(height, 1.F), 0.F, 1.F);
  }

  /// Each removes a strip and a gap from this box, and gives the strip.
  Box cut_left(float size, float gap = 0);
  Box cut_right(float size, float gap = 0);
  Box cut_top(float size, float gap = 0);
  Box cut_bottom(float size, float gap = 0);

  [[nodiscard]] Box inset(float sides, float ends) const {
    return {x + sides, y + ends, std::max(width - 2 * sides, 0.F),
            std::max(height - 2 * ends, 0.F)};
  }
  [[nodiscard]] Box inset(float all) const { return inset(all, all); }
  [[nodiscard]] Box centred(float new_width, float new_height) const;
  /// One of `count` equal parts, on whole points.
  [[nodiscard]] Box column(int index, int count, float gap = 4) const;
  [[nodiscard]] Box row(int index, int count, float gap = 4) const;
  /// The part that lies in both.
  [[nodiscard]] Box within(const Box& other) const;
};

/// Hands out rows from the top down.
class Column {
 public:
  explicit Column(Box box = {}) : box_(box) {}

  Box row(float height, float gap = 4) {
    const Box box{box_.x, box_.y + used_, box_.width, height};
    used_ += height + gap;
    return box;
  }
  void space(float height) { used_ += height; }
  [[nodiscard]] float width() const { return box_.width; }
  [[nodiscard]] float used() const { return used_; }

 protected:
  Box box_;
  float used_ = 0;
};

}  // namespace quern::ui
