#pragma once

#include "app/studio/chart_desk.h"
#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

/// The ways in and out of the Score tab: examples, files, the link and conversions.
class ScoreToolbar {
 public:
  void draw(Context& context, ChartDesk& desk, Box row, bool narrow);

 private:
  void draw_conversions(Context& context, ChartDesk& desk, Box anchor);

  double seconds_ = 10;  ///< Of a patch, to write out.
};

}  // namespace quern::ui
