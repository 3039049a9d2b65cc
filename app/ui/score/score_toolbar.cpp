#include "app/ui/score/score_toolbar.h"

#include <string>

#include "app/ui/kit/fields.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "engine/score/examples.h"

namespace quern::ui {
namespace {

constexpr Parameter length{"seconds",    "Length", "s",
                           {0.01, 3600}, 10,       {1, 120},
                           Taper::log,   0,        "How much of the patch to write out"};

void draw_examples(ChartDesk& desk, Box anchor) {
  if (Popup menu{"score/examples", anchor}) {
    int index = 0;
    for (const ExampleChart& example : example_charts()) {
      if (menu.item(std::to_string(index++), {.label = example.title, .icon = icon::music})) {
        desk.open("Open " + std::string(example.title), example.text);
      }
    }
  }
}

}  // namespace

void ScoreToolbar::draw(Context& context, ChartDesk& desk, Box row, bool narrow) {
  Box last;
  const auto tool = [&](std::string_view name, Button look) {
    if (narrow) {
      look.label = {};
      look.menu = false;
    }
    last = row.cut_left(narrow ? 36 : button_width(look), 4);
    return button(name, last, look);
  };
  const bool written = !desk.text().empty();
  if (tool("score/examples",
           {.label = "Examples",
            .icon = icon::library,
            .help = "Open an example chart",
            .look = desk.shown() != nullptr || written ? Look::plain : Look::primary,
            .menu = true})) {
    open_popup("score/examples");
  }
  draw_examples(desk, last);
  if (tool("score/open",
           {.label = "Open", .icon = icon::folder, .help = "Open a chart or a grain list"})) {
    context.studio.files().pick();
  }
  if (tool("score/save", {.label = "Save",
                          .icon = icon::save,
                          .help = "Save the chart as a .somg file",
                          .enabled = written})) {
    desk.save();
  }
  if (tool("score/share", {.label = "Link",
                           .icon = icon::link,
                           .help = "Copy a link that holds the chart",
                           .enabled = written})) {
    desk.share();
  }
  if (tool("score/convert", {.label = "Convert",
                             .icon = icon::grains,
                             .help = "Write the piece out as a chart or as a grain list",
                             .menu = true})) {
    open_popup("score/convert");
  }
  draw_conversions(context, desk, last);
}

void ScoreToolbar::draw_conversions(Context& context, ChartDesk& desk, Box anchor) {
  Popup menu{"score/convert", anchor, 240};
  if (!menu) {
    return;
  }
  Document& document = context.studio.document();
  const Score* score = document.score();
  if (score == nullptr) {
    seconds_ = number_field("score/convert/seconds", menu.row(size::control), length, seconds_,
                            {.label = "The first"})
                   .value.value_or(seconds_);
  }
  const double seconds = score != nullptr ? score->seconds : seconds_;
  if (menu.item("chart", {.label = score != nullptr ? "Grains as a chart" : "Patch as a chart",
                          .icon = icon::music,
                          .help = "For plain grains in stereo, with one wave and one envelope",
                          .enabled = score == nullptr || score->kind == ScoreKind::list})) {
    desk.convert_piece(seconds);
  }
  if (menu.item("csv", {.label = "Grains as CSV",
                        .icon = icon::download,
                        .help = "Save a row for each grain, for a spreadsheet or a script"})) {
    context.studio.exporter().start_grain_list(seconds);
  }
  if (document.can_close_score()) {
    menu.separator();
    if (menu.item("close",
                  {.label = "Back to the patch",
                   .icon = icon::undo,
                   .help = "Play the patch from before the score. The chart's text stays"})) {
      document.close_score();
    }
  }
}

}  // namespace quern::ui
