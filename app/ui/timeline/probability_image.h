#pragma once

#include <vector>

#include "app/ui/timeline/axis.h"
#include "engine/patch/lane.h"

namespace quern::ui {

/// An evolving draw as a picture: time across, value up, and probability as brightness. It is
/// worked out again only when the draw or the view changes.
class ProbabilityImage {
 public:
  void draw(Box box, const Draw& draw, const ZoomAxis& time);

 private:
  void work_out();

  Draw draw_;
  Range seconds_;
  std::vector<float> brightness_;  ///< Column by column, from the bottom up.
};

}  // namespace quern::ui
