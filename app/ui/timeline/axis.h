// What the views with time across them share: zooming, the ruler and the playhead.
#pragma once

#include <string_view>

#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "engine/grain/parameters.h"

namespace quern::ui {

/// The part of a range that is in view. A share runs from 0 to 1 across the view.
class ZoomAxis {
 public:
  /// A view of the whole goes on showing the whole.
  void set_whole(Range whole);
  void fit() { view_ = whole_; }
  /// A factor above 1 comes closer, and what is at `share` stays there.
  void zoom(double factor, double share);
  void shift(double share);

  [[nodiscard]] Range view() const { return view_; }
  [[nodiscard]] double span() const { return view_.high - view_.low; }
  [[nodiscard]] bool zoomed() const { return view_ != whole_; }
  [[nodiscard]] double at(double share) const { return view_.low + share * span(); }
  [[nodiscard]] double share_of(double value) const { return (value - view_.low) / span(); }
  /// Across a box, and not far outside it.
  [[nodiscard]] float x_of(Box box, double value) const;

 private:
  void place(double low, double span);

  Range whole_;
  Range view_;
};

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least);
/// The time under the pointer, on round steps about a point wide.
double time_under(const ZoomAxis& time, Box box, ImVec2 pointer);
/// The wheel zooms about the pointer, and with Shift or sideways it moves the view.
void zoom_by_wheel(ZoomAxis& time, const Press& press, Box box);

/// Labels round times in `ruler`, and rules them down through `plot`.
void draw_ruler(const ZoomAxis& time, Box ruler, Box plot);
/// From the ruler's top down to `bottom`.
void draw_playhead(const ZoomAxis& time, Box ruler, float bottom, double seconds, bool playing);
/// Zoom out, zoom in and fit, named "NAME/zoom_in" and so on. Returns whether it was fit.
bool zoom_buttons(std::string_view name, Box box, ZoomAxis& time, double about);

}  // namespace quern::ui
