#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "app/ui/context.h"
#include "app/ui/timeline/axis.h"
#include "app/ui/timeline/probability_image.h"

namespace quern::ui {

enum class TimelineTool : std::uint8_t { value, mask, paint, erase };

/// Shows how the selected step changes along the timeline, and edits its keyframes.
class EvolutionEditor {
 public:
  /// The values' labels go in `scale`.
  void draw(Context& context, Box scale, Box box, ZoomAxis& time, TimelineTool tool);

  /// Among the keyframes of the selected step.
  [[nodiscard]] std::optional<std::size_t> selected() const { return selected_; }
  void deselect() { selected_.reset(); }
  void remove_selected(Context& context);

 private:
  struct Canvas;

  void use_brush(Context& context, const Canvas& canvas, const Press& press, bool erases);
  void use_handles(Context& context, const Canvas& canvas, const Press& press, bool mask);
  void take_handle(Context& context, const Canvas& canvas, const Press& press, bool mask);
  void move_handle(Context& context, const Canvas& canvas, const Press& press, bool mask);

  ProbabilityImage image_;
  std::string address_;  ///< Of the step that `selected_` belongs to.
  std::optional<std::size_t> selected_;
  Keyframe taken_;        ///< The selected keyframe when the drag began.
  double anchor_ = 0;     ///< The end of a mask that stays while the other is dragged.
  bool opening_ = false;  ///< The drag gives a new keyframe its mask, and leaves its time alone.
  ImVec2 last_pointer_;
};

}  // namespace quern::ui
