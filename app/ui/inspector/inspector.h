// The right column: whatever is selected, in full.
#pragma once

#include <memory>

#include "app/ui/inspector/curve_editor.h"
#include "app/ui/inspector/lcg_editor.h"
#include "app/ui/panel.h"

namespace quern::ui {

class StepPage {
 public:
  /// `room` is the height that shows without scrolling.
  void draw(Context& context, Column& column, float room);

 private:
  LcgEditor lcg_;
  CurveEditor curve_;
};

class Inspector {
 public:
  void draw(Context& context, Box box);

 private:
  StepPage step_;
  std::unique_ptr<Panel> timbre_ = make_timbre_page();
};

/// What concerns the selected lane as a whole: its scale, what it follows, and its lock.
void draw_lane_settings(Context& context, Column& column);
void draw_stream_page(Context& context, Column& column);
void draw_source_page(Context& context, Column& column);
void draw_envelope_page(Context& context, Column& column);

}  // namespace quern::ui
