#include "app/ui/sidebar/sidebar.h"

#include "app/ui/kit/scroll.h"

namespace quern::ui {

void draw_sidebar(Context& context, Box box) {
  Scroll column("sidebar", box.inset(0, 4), 10);
  column.space(4);
  if (!context.studio.document().score()) {
    draw_streams(context, column);
    column.space(size::gap);
  }
  draw_sources(context, column);
  if (!context.studio.document().score()) {
    column.space(size::padding);
    draw_scenes(context, column);
  }
}

}  // namespace quern::ui
