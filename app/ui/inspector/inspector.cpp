#include "app/ui/inspector/inspector.h"

#include <array>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/scroll.h"

namespace quern::ui {

void Inspector::draw(Context& context, Box box) {
  static constexpr std::array<Option, 5> pages{
      {{"step", "Step", "The selected step and its lane"},
       {"stream", "Stream", "When the stream's grains start, and how they read"},
       {"timbre", "Timbre", "Modulation, waveshaping and the spectrum"},
       {"source", "Source", "The selected source"},
       {"envelope", "Envelope", "The shapes of grains"}}};
  Page& page = context.view.page;
  box = box.inset(0, 4);
  if (const auto clicked =
          tabs("page", box.cut_top(34, 6).inset(2, 0), pages, static_cast<int>(page))) {
    page = static_cast<Page>(*clicked);
  }
  // A tablet's inspector fills the screen, and a form that wide is hard to read.
  box = box.centred(std::min(box.width, 560.F), box.height);
  const bool has_stream =
      context.view.stream_in(context.patch()) && !context.studio.document().score();
  if (page == Page::timbre && has_stream) {
    timbre_->draw(context, box);
    return;
  }
  Scroll column(pages[static_cast<std::size_t>(page)].name, box);
  column.space(2);
  if (page == Page::source) {
    draw_source_page(context, column);
  } else if (page == Page::envelope) {
    draw_envelope_page(context, column);
  } else if (!has_stream) {
    paragraph(column,
              context.studio.document().score()
                  ? "A score writes each of its grains out, so it has no streams or steps to edit."
                  : "Add a stream, and its steps and settings show here.");
  } else if (page == Page::stream) {
    draw_stream_page(context, column);
  } else {
    step_.draw(context, column, box.height);
  }
  column.space(4);
}

}  // namespace quern::ui
