#include "app/ui/controls.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/plots.h"
#include "app/ui/kit/popups.h"
#include "app/ui/shell/shell.h"
#include "app/ui/values.h"

namespace quern::ui {
namespace {

constexpr float height = 32;
constexpr float near = 4;
constexpr float apart = 12;

void draw_logo(Box box) {
  const ImVec2 centre = box.cut_left(36).centre();
  ring(centre, 10, colour::accent, 2.5F);
  disc(centre, 3.5F, colour::accent);
  if (box.width > 40) {
    text(box, "Quern", {Face::title});
  }
}

void draw_play(Context& context, Box box) {
  Transport& transport = context.studio.transport();
  const bool playing = transport.playing();
  if (button("play", box,
             {.help = playing ? "Stop (Space)" : "Play (Space)", .look = Look::primary})) {
    transport.toggle();
  }
  const ImVec2 centre = box.centre();
  if (playing) {
    fill(box.centred(12, 12), faded(colour::on_accent, transport.starting() ? 0.4F : 1), 2);
  } else {
    canvas().AddTriangleFilled(centre + ImVec2{-4.5F, -7}, centre + ImVec2{7.5F, 0},
                               centre + ImVec2{-4.5F, 7}, colour::on_accent);
  }
}

void draw_record(Context& context, Box box) {
  Recorder& recorder = context.studio.recorder();
  const bool recording = recorder.recording();
  if (button(
          "record", box,
          {.help = recording ? "Stop recording and save the WAV (R)" : "Record what is played (R)",
           .on = recording,
           .lit = colour::danger})) {
    recorder.toggle();
  }
  if (recording) {
    text(box, shown_clock(recorder.seconds()), {Face::heading, colour::on_accent, Align::centre});
  } else {
    disc(box.centre(), 6, colour::danger);
  }
}

void draw_seed(Context& context, Box box) {
  const std::string seed = std::to_string(context.patch().seed);
  if (is_typing("seed")) {
    if (const auto typed = typing("seed", box); typed && !typed->empty()) {
      context.studio.pieces().open_seed(*typed);
    }
    return;
  }
  if (button("seed", box, {.help = "Type a number or any word, for the piece that it makes"})) {
    start_typing("seed", seed);
  }
  Box inner = box.inset(10, 0);
  text(inner.cut_left(30), "Seed", caption());
  text(inner, seed, {.align = Align::right});
}

void draw_mutate(Context& context, Box box) {
  static constexpr Parameter amount{
      "amount",     "Amount", "%",
      {1, 100},     30,       {1, 100},
      Taper::whole, 1,        "How many lanes Mutate changes, and how far"};
  const Box anchor = box;
  if (button("mutate/options", box.cut_right(24, 2), {.icon = icon::down, .help = amount.help})) {
    open_popup("mutate");
  }
  const bool wide = box.width > 60;
  if (button("mutate", box,
             {.label = wide ? "Mutate" : "",
              .icon = wide ? "" : icon::mutate,
              .help = "Vary this piece. Locked streams and lanes stay (M)",
              .enabled = !context.studio.document().score()})) {
    context.studio.pieces().mutate(context.view.mutation);
  }
  if (Popup popup{"mutate", anchor, 240, size::padding}) {
    const NumberEdit edit = number_field("mutate/amount", labelled_row(popup, amount.label), amount,
                                         std::round(context.view.mutation * 100));
    if (edit.value) {
      context.view.mutation = *edit.value / 100;
    }
    popup.space(4);
    paragraph(popup, "Lock a lane or a stream to keep it through Mutate and the dice.");
    popup.space(-size::gap);
  }
}

void draw_dice(Context& context, Box box) {
  if (button("dice", box,
             {.label = box.width > 60 ? "New seed" : "",
              .icon = icon::dice,
              .help = "A new piece from a new seed (N)"})) {
    context.studio.pieces().roll_dice();
  }
}

void draw_title(Context& context, Box box) {
  if (button("presets", box,
             {.label = context.studio.pieces().title(),
              .help = "Presets, and your own shelf (B)",
              .menu = true})) {
    context.view.asked = Sheet::presets;
  }
}

void draw_history(Context& context, Box box) {
  Document& document = context.studio.document();
  const auto help = [](std::string verb, std::string_view step, std::string_view keys) {
    return verb.append(step.empty() ? "" : ": ").append(step).append(keys);
  };
  if (button("undo", box.column(0, 2),
             {.icon = icon::undo,
              .help = help("Undo", document.undo_label(), " (Ctrl+Z)"),
              .enabled = document.can_undo()})) {
    document.undo();
  }
  if (button("redo", box.column(1, 2),
             {.icon = icon::redo,
              .help = help("Redo", document.redo_label(), " (Ctrl+Shift+Z)"),
              .enabled = document.can_redo()})) {
    document.redo();
  }
}

void draw_meter(Context& context, Box box) {
  if (button("master", box, {.help = "Master: gain, limiter, reverb and speakers"})) {
    open_popup("master");
  }
  const Meters& meters = context.studio.transport().meters();
  Box inner = box.inset(9, 0);
  if (inner.width > 50) {
    text(inner.cut_right(15, 6), icon::sliders, {.colour = colour::muted});
  }
  const int speakers = context.patch().speakers;
  const int rows = std::min(speakers, 4);
  inner = inner.centred(inner.width, rows == 1 ? 6 : 14);
  for (int row = 0; row < rows; ++row) {
    float peak = 0;
    for (int speaker = row; speaker < speakers; speaker += rows) {
      peak = std::max(peak, meters.peak[speaker]);
    }
    plot_level(inner.row(row, rows, rows > 2 ? 1 : 4), peak);
  }
  draw_master(context, box);
}

void draw_load(Context& context, Box box) {
  const Meters& meters = context.studio.transport().meters();
  if (!context.studio.transport().playing() && meters.grains == 0) {
    return;
  }
  std::string words = counted(meters.grains, "grain");
  const std::string load = " · " + grouped(std::round(meters.load * 100)) + "% load";
  if (text_width(words + load, Face::small) <= box.width) {
    words += load;
  }
  if (text_width(words, Face::small) <= box.width) {
    text(box, words,
         {Face::small, context.studio.overloaded() ? colour::danger : colour::muted, Align::right});
  }
}

void draw_outputs(Context& context, Box& row, bool wordy) {
  if (button("share", row.cut_right(wordy ? 76 : 64, near),
             {.label = "Share", .help = "Copy the link to this piece", .look = Look::primary})) {
    context.studio.sharing().share();
  }
  if (button("export", row.cut_right(wordy ? 72 : 36, near),
             {.label = wordy ? "Export" : "",
              .icon = wordy ? "" : icon::download,
              .help = "Save the sound as a WAV file"})) {
    context.view.asked = Sheet::exporting;
  }
}

void draw_menu(Context& context, Box box) {
  if (button("menu", box, {.icon = icon::more, .help = "Open, save, MIDI and keys"})) {
    open_popup("menu");
  }
  draw_main_menu(context, box);
}

void draw_tempo(Context& context, Box box) {
  control(context, "tempo", box, {.field = {.bar = false}});
}

void draw_two_rows(Context& context, Box box) {
  Box row = box.row(0, 2, size::gap);
  draw_play(context, row.cut_left(48, near));
  draw_record(context, row.cut_left(38, near));
  draw_outputs(context, row, false);
  draw_title(context, row);

  row = box.row(1, 2, size::gap);
  draw_dice(context, row.cut_left(48, near));
  draw_mutate(context, row.cut_left(60, near));
  draw_menu(context, row.cut_right(34, near));
  draw_meter(context, row.cut_right(std::clamp(row.width - 156, 30.F, 120.F), near));
  draw_history(context, row.cut_right(72, near));
  draw_tempo(context, row);
}

}  // namespace

void draw_top_bar(Context& context, Box box) {
  if (screen().width < one_row_width) {
    draw_two_rows(context, box);
    return;
  }
  Box row = box.centred(box.width, height);
  const bool wordy = row.width >= 1200;
  const bool roomy = row.width >= 1000;
  if (roomy) {
    draw_logo(row.cut_left(wordy ? 108 : 36, near));
  }
  draw_play(context, row.cut_left(44, near));
  draw_record(context, row.cut_left(40, near));
  draw_tempo(context, row.cut_left(76, roomy ? apart : near));
  if (roomy) {
    draw_seed(context, row.cut_left(context.patch().seed > 999999 ? 136 : 108, near));
  }
  draw_dice(context, row.cut_left(wordy ? 104 : 36, near));
  draw_mutate(context, row.cut_left(wordy ? 92 : 60, roomy ? apart : near));

  Box right = row.cut_right((roomy ? 156 + 96 : 108 + 48) + 36 + near);
  // The title takes room from the load's figures only when it needs it.
  const float title = std::clamp(
      std::max(row.width - 230, text_width(context.studio.pieces().title()) + 36), 160.F, 240.F);
  draw_title(context, row.cut_left(std::min(row.width - 92, title), roomy ? apart : near));
  draw_history(context, row.cut_left(72, size::gap));
  draw_load(context, row.inset(size::gap, 0));
  draw_meter(context, right.cut_left(roomy ? 96 : 48, near));
  draw_menu(context, right.cut_left(32, near));
  draw_outputs(context, right, roomy);
}

}  // namespace quern::ui
