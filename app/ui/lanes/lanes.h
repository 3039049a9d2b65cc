#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/ui/context.h"
#include "app/ui/kit/press.h"
#include "app/ui/stage/marks.h"

namespace quern::ui {

/// The drag that is under way on a lane's steps.
struct StepDrag {
  Range span;         ///< Held still, so that the sliders do not move under the pointer.
  Range range;        ///< Of a draw, when the drag began.
  double travel = 0;  ///< Where the last frame left the slider.
  int step = 0;       ///< The one that the last frame set.
  std::optional<LaneId> lane;
};

/// One lane of the selected stream, as its sliders need it.
struct LaneRow {
  LaneId id{};
  const Lane* lane = nullptr;
  Parameter parameter{};
  std::optional<int> playhead;
  std::optional<double> heard;  ///< The value of the latest grain.
  int steps_in_row = 16;
  std::span<const Mark> trace;  ///< Recent grains, to show in the room after the last step.

  [[nodiscard]] int rows() const {
    return (static_cast<int>(lane->steps.size()) + steps_in_row - 1) / steps_in_row;
  }
};

inline constexpr double trace_seconds = 4;

/// The sliders of a lane.
void draw_steps(Context& context, const LaneRow& row, Box box, StepDrag& drag);

/// The selected stream's lanes, as rows of step sliders.
class Lanes {
 public:
  void draw(Context& context, Box box);

 private:
  void draw_header(Context& context, const Stream& stream, Box box);

  StepDrag drag_;
  std::vector<Mark> trace_;
  std::string period_;  ///< In words. It takes some arithmetic, so it is kept.
  std::uint64_t period_revision_ = 0;
  int period_stream_ = -1;
};

}  // namespace quern::ui
