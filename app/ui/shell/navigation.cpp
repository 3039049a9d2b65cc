#include <array>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/icons.h"
#include "app/ui/shell/shell.h"

namespace quern::ui {

void draw_area_tabs(Context& context, Box box) {
  struct AreaTab {
    std::string_view name;
    std::string_view label;
    std::string_view icon;
  };
  static constexpr std::array<AreaTab, 4> areas{{{"panel/streams", "Streams", icon::streams},
                                                 {"panel/play", "Play", icon::grains},
                                                 {"panel/lanes", "Lanes", icon::lanes},
                                                 {"panel/step", "Edit", icon::sliders}}};
  for (int i = 0; i < int{areas.size()} && !box.empty(); ++i) {
    const AreaTab& area = areas[i];
    Box tab = box.column(i, areas.size());
    const bool chosen = context.view.area == static_cast<Area>(i);
    const bool flat = box.height < 40;
    if (button(area.name, tab,
               {.label = flat ? area.label : "",
                .icon = flat ? area.icon : "",
                .look = Look::quiet,
                .on = chosen})) {
      context.view.area = static_cast<Area>(i);
    }
    if (!flat) {
      const Colour ink = chosen ? colour::accent : colour::muted;
      text(tab.cut_bottom(22), area.label, {Face::small, ink, Align::centre});
      text(tab.cut_bottom(22), area.icon, {Face::title, ink, Align::centre});
    }
  }
}

void draw_divider(Context& context, const Layout& layout) {
  if (layout.stage.empty() || layout.lanes.empty()) {
    return;
  }
  const Box gap{layout.stage.x, layout.stage.bottom(), layout.stage.width, size::gap};
  const Press grip = press("divider", gap, "Drag to give the lanes more room or less", Grab::all);
  if (grip.hovered || grip.held) {
    fill(gap.centred(48, 4), colour::faint, 2);
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeNS);
  }
  if (grip.dragging) {
    const float bottom = layout.lanes.bottom();
    context.view.lanes_share = (bottom - grip.at.y - size::gap / 2) / (bottom - layout.stage.y);
  }
}

}  // namespace quern::ui
