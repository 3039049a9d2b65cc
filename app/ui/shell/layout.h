// Where the panels go on a screen of any size.
#pragma once

#include "app/ui/kit/box.h"
#include "app/ui/view.h"

namespace quern::ui {

/// A panel that does not show has an empty box.
struct Layout {
  bool compact = false;
  Box top_bar;
  Box sidebar;
  Box stage;
  Box lanes;
  Box inspector;
  Box area_tabs;
};

/// `lanes_share` is the part of the centre's height that the lanes take.
Layout lay_out(Box screen, Area area, bool has_lanes, float lanes_share);

/// How much everything is enlarged on a screen of this many points.
float zoom_for(ImVec2 points);

/// Below this width the top bar has two rows.
inline constexpr float one_row_width = 700;

}  // namespace quern::ui
