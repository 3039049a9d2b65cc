#include <optional>
#include <string>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/panel.h"
#include "app/ui/score/chart_editor.h"
#include "app/ui/score/grain_view.h"
#include "app/ui/score/score_toolbar.h"
#include "app/ui/score/shape_plots.h"
#include "app/ui/stage/piano.h"
#include "app/ui/values.h"

namespace quern::ui {
namespace {

constexpr float narrow_width = 620;
constexpr int most_instruments_listed = 200;

void loop_button(Context& context, Box box) {
  Transport& transport = context.studio.transport();
  const Score* score = context.studio.document().score();
  const bool looping = score != nullptr && transport.loop().high > transport.loop().low;
  if (button("score/loop", box,
             {.icon = icon::loop,
              .help = "Play the score round and round",
              .look = Look::quiet,
              .on = looping,
              .enabled = score != nullptr})) {
    transport.loop(0, looping ? 0 : score->loop_seconds);
  }
}

void instrument_choice(ChartDesk& desk, const Score* score, Box box) {
  const bool playable = score != nullptr && !score->instruments.empty();
  if (button("score/instrument", box,
             {.label = playable ? std::string_view(score->instruments[score->keyboard_instrument])
                                : "Instrument",
              .icon = icon::piano,
              .help = "The instrument that the keyboard and MIDI notes play",
              .enabled = playable,
              .menu = true,
              .align = Align::left})) {
    open_popup("score/instrument");
  }
  Popup menu{"score/instrument", box};
  const int count = playable ? static_cast<int>(score->instruments.size()) : 0;
  for (int i = 0; menu && i < std::min(count, most_instruments_listed); ++i) {
    if (menu.item(std::to_string(i),
                  {.label = score->instruments[i], .checked = i == score->keyboard_instrument})) {
      desk.choose_instrument(i);
    }
  }
}

std::string sentence(const ChartRemark& remark) {
  std::string words = remark.text();
  words.front() = 'L';
  return words;
}

class ScoreTab : public Panel {
 public:
  bool update(Context& context) override {
    if (!desk_) {
      desk_.emplace(context.studio);
    }
    return desk_->update();
  }

  void draw(Context& context, Box box) override {
    update(context);
    const bool narrow = box.width < narrow_width;
    Box row = box.cut_top(size::control, 4);
    view_.draw_zoom_buttons(context, row.cut_right(90));
    loop_button(context, row.cut_right(34));
    toolbar_.draw(context, *desk_, row, narrow);

    const Box picture = box.cut_top(std::round(box.height * (narrow ? 0.3F : 0.38F)), size::gap);
    if (const Piece* piece = desk_->shown()) {
      view_.draw(context, picture, *piece);
    } else {
      const Box empty = picture.inset(0, 2);
      fill(empty, colour::well);
      text(empty, "A chart's grains appear here, by time and frequency.", caption(Align::centre));
    }

    const float side = std::round(std::clamp(box.width * 0.24F, 150.F, 380.F));
    if (box.height > 200) {
      draw_keyboard(context, box.cut_bottom(36, size::gap), side);
    }
    if (!narrow || box.height > 280) {
      draw_shapes(narrow ? box.cut_top(70, size::gap) : box.cut_right(side, size::gap), narrow);
    }
    draw_status(box);
    editor_.draw(*desk_, box);
  }

 private:
  void draw_keyboard(Context& context, Box row, float side) {
    instrument_choice(*desk_, context.studio.document().score(), row.cut_right(side, size::gap));
    piano_.draw(context, row);
  }

  void draw_shapes(Box box, bool narrow) {
    const Piece* piece = desk_->shown();
    const bool chart = piece != nullptr && piece->score->kind == ScoreKind::chart;
    plot_chart_envelope(narrow ? box.column(0, 2) : box.row(0, 2),
                        chart ? piece->patch.envelopes[0] : Envelope{});
    wave_.draw(narrow ? box.column(1, 2) : box.row(1, 2),
               chart ? piece->patch.sources[0] : Source{});
  }

  /// Cuts its strip off the bottom of the editor's box.
  void draw_status(Box& box) {
    ChartDesk& desk = *desk_;
    if (desk.error() || !desk.warnings().empty()) {
      draw_remark(box, desk.error() ? *desk.error() : desk.warnings().front(),
                  desk.error().has_value());
      return;
    }
    if (desk.shown() == nullptr && !desk.conversion().running()) {
      return;
    }
    Box strip = box.cut_bottom(size::control, 4);
    if (desk.conversion().running()) {
      progress_bar(strip.centred(strip.width, 4), desk.conversion().progress());
      return;
    }
    if (desk.set_aside() && button("score/use", strip.cut_right(124, size::gap),
                                   {.label = "Use this chart",
                                    .help = "Make the chart the piece",
                                    .look = Look::primary})) {
      desk.open("Open the chart", desk.text());
    }
    if (const Piece* piece = desk.shown()) {
      const Score& score = *piece->score;
      name_widget("score/summary", strip);
      text(strip.cut_left(22), icon::check, {.colour = colour::good});
      text(strip,
           (score.kind == ScoreKind::list ? "A list of " : "") +
               counted(static_cast<double>(score.grains), "grain") + " in " +
               shown_seconds(score.seconds),
           {.colour = colour::muted});
    }
  }

  void draw_remark(Box& box, const ChartRemark& remark, bool error) {
    constexpr float icon_width = 22;
    const std::string words = sentence(remark);
    const float height = paragraph_height(words, box.width - icon_width - 16);
    const Box strip = box.cut_bottom(std::max(height + 16, size::control), 4);
    const Press result = press(error ? "score/error" : "score/warning", strip, "Click to go there");
    if (result.clicked) {
      editor_.go_to(remark.place);
    }
    const Colour ink = error ? colour::danger : colour::warning;
    fill(strip, faded(ink, result.hovered ? 0.2F : 0.13F));
    Box inside = strip.inset(8);
    text(inside.cut_left(icon_width).cut_top(14), error ? icon::error : icon::warning,
         {.colour = ink});
    paragraph(inside, words, {Face::small, colour::text});
  }

  std::optional<ChartDesk> desk_;
  ScoreToolbar toolbar_;
  GrainView view_;
  ChartEditor editor_;
  ChartWavePlot wave_;
  Piano piano_;
};

}  // namespace

std::unique_ptr<Panel> make_score_tab() { return std::make_unique<ScoreTab>(); }

}  // namespace quern::ui
