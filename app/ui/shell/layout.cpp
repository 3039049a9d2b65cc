#include "app/ui/shell/layout.h"

#include "app/ui/kit/theme.h"

namespace quern::ui {
namespace {

constexpr float three_column_width = 1040;
constexpr float three_column_height = 520;
/// From here on a compact screen has room for the lanes under the stage.
constexpr float stacked_height = 860;

void share_centre(Layout& layout, Box centre, bool has_lanes, float lanes_share) {
  if (has_lanes) {
    const float height =
        std::max(std::min(centre.height * lanes_share, centre.height - 220), 140.F);
    layout.lanes = centre.cut_bottom(std::round(height), size::gap);
  }
  layout.stage = centre;
}

}  // namespace

Layout lay_out(Box screen, Area area, bool has_lanes, float lanes_share) {
  Box rest = Box{0, 0, std::floor(screen.width), std::floor(screen.height)}.inset(size::gap);
  Layout layout{.compact =
                    screen.width < three_column_width || screen.height < three_column_height};
  layout.top_bar = rest.cut_top(screen.width < one_row_width ? 80 : 40, size::gap);
  if (!layout.compact) {
    const bool roomy = screen.width >= 1600;
    layout.sidebar = rest.cut_left(roomy ? 256 : 224, size::gap);
    layout.inspector = rest.cut_right(roomy ? 352 : 312, size::gap);
    share_centre(layout, rest, has_lanes, lanes_share);
    return layout;
  }
  layout.area_tabs = rest.cut_bottom(screen.height < three_column_height ? 32 : 48, size::gap / 2);
  switch (area) {
    case Area::streams:
      layout.sidebar = rest;
      break;
    case Area::play:
      share_centre(layout, rest, has_lanes && screen.height >= stacked_height, lanes_share);
      break;
    case Area::lanes:
      layout.lanes = rest;
      break;
    case Area::step:
      layout.inspector = rest;
      break;
  }
  return layout;
}

float zoom_for(ImVec2 points) {
  return std::max(std::floor(4 * std::min(points.x / 1900, points.y / 1000)) / 4, 1.F);
}

}  // namespace quern::ui
