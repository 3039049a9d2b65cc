#pragma once

#include <cstdint>

#include "app/ui/context.h"
#include "app/ui/timeline/axis.h"

namespace quern::ui {

/// A bar for each stream, from its start to its end. Its middle moves it and its ends trim it.
class StreamSpans {
 public:
  /// Each row has the stream's name in `names` and its bar in `track`. Returns whether one was
  /// pressed.
  bool draw(Context& context, Box names, Box track, ZoomAxis& time);

 private:
  enum class Grip : std::uint8_t { start, middle, end };

  [[nodiscard]] static Grip grip_at(Box bar, ImVec2 pointer);
  void drag(Context& context, const Press& press, Box track, const ZoomAxis& time) const;

  Grip grip_ = Grip::middle;
  double start_ = 0;  ///< The stream's, when the drag began.
  double length_ = 0;
};

}  // namespace quern::ui
