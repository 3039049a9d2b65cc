#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "app/ui/context.h"
#include "app/ui/kit/box.h"
#include "app/ui/stage/axes.h"
#include "app/ui/stage/marks.h"

namespace quern::ui {

/// Each grain as a circle: its size is loudness and its colour the source.
class GrainField {
 public:
  /// The menus for the axes, at the right of a row.
  void draw_axis_menus(Box row);
  /// A field that is not `playable` leaves the pointer to what lies over it.
  void draw(Context& context, Box box, bool playable);
  /// Those of the last `draw`, for the rest of the frame.
  [[nodiscard]] const std::vector<Mark>& marks() const { return marks_; }

 private:
  /// What an axis shows. It grows at once, and shrinks only after a while.
  struct Span {
    Range shown;
    Range wanted;
    double held_until = -1;
    void follow(Range needed, bool at_once);
  };

  void follow_piece(Context& context);
  void gather(Context& context);
  void fit(Context& context);
  [[nodiscard]] ImVec2 place(const Patch& patch, const Mark& mark, Box plot) const;
  void draw_grid(Box box, Box plot) const;
  void inject(Context& context, Box plot, ImVec2 at) const;

  Axes axes_;
  bool chosen_ = false;  ///< By the user, so a new piece keeps them.
  Span across_;
  Span up_;
  std::vector<Mark> marks_;
  std::deque<GrainEvent> still_;  ///< With reduced motion, the picture that stands.
  double still_at_ = -1e9;
  double injected_at_ = 0;
  std::uint64_t identity_ = 0;
  int speakers_ = 0;
};

}  // namespace quern::ui
