// The parts of the workstation that keep state of their own.
#pragma once

#include <memory>

#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

class Panel {
 public:
  virtual ~Panel() = default;
  /// Before each frame is considered, whether or not the panel shows and outside ImGui's frame.
  /// Returns whether it now looks different.
  virtual bool update(Context& /*context*/) { return false; }
  /// The panel's ground is already painted.
  virtual void draw(Context& context, Box box) = 0;
};

/// These fill the centre below its tabs, inside a margin. A phone gives them about 360 × 620 points
/// and a laptop 730 × 600. The timeline has the lanes below it, so about half that height.
std::unique_ptr<Panel> make_timeline_tab();
std::unique_ptr<Panel> make_score_tab();
std::unique_ptr<Panel> make_analyse_tab();

/// The inspector's page for the selected stream's modulation, shaper and spectrum. Its box, at
/// least 300 points wide, has no margin, so that a Scroll can fill it.
std::unique_ptr<Panel> make_timbre_page();

}  // namespace quern::ui
