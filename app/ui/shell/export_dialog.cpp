#include <array>

#include "app/ui/kit/fields.h"
#include "app/ui/kit/popups.h"
#include "app/ui/shell/dialogs.h"
#include "app/ui/values.h"

namespace quern::ui {
namespace {

constexpr Parameter length{"seconds",     "Length", "s",
                           {0.01, 86400}, 30,       {1, 600},
                           Taper::log,    0,        "How much of the piece to render"};
constexpr Parameter speakers{"speakers",
                             "Speakers",
                             "",
                             {1, limits::speakers},
                             2,
                             {1, limits::speakers},
                             Taper::whole,
                             1,
                             "Channels in the file"};

void choose_rate(Column& form, int& rate) {
  static constexpr std::array rates{22050, 44100, 48000, 88200, 96000, 192000};
  const Box box = labelled_row(form, "Sample rate");
  const auto label = [](int hertz) { return grouped(hertz) + " Hz"; };
  if (button("export/rate", box,
             {.label = label(rate),
              .help = "Samples a second in the file",
              .menu = true,
              .align = Align::left})) {
    open_popup("export/rate");
  }
  if (Popup menu{"export/rate", box, box.width}) {
    for (const int option : rates) {
      if (menu.item(std::to_string(option), {.label = label(option), .checked = option == rate})) {
        rate = option;
      }
    }
  }
}

void choose_format(Column& form, SampleFormat& format) {
  static constexpr std::array formats{SampleFormat::s16, SampleFormat::s24, SampleFormat::f32};
  static constexpr std::array<Option, 3> options{
      {{"s16", "16-bit", "As on a CD, with dither"},
       {"s24", "24-bit", "For mixing and mastering"},
       {"f32", "Float", "Exactly what the engine makes"}}};
  const auto chosen = std::find(formats.begin(), formats.end(), format) - formats.begin();
  if (const auto clicked = segmented("export/format", labelled_row(form, "Format"), options,
                                     static_cast<int>(chosen))) {
    format = formats[*clicked];
  }
}

void choose_switch(Box row, std::string_view name, std::string_view meaning, bool& on) {
  on ^= switch_press(name, row.cut_left(44), on, meaning).clicked;
  text(row, meaning, caption());
}

void choose_settings(Column& form, ExportSettings& settings) {
  settings.seconds =
      number_field("export/seconds", labelled_row(form, length.label), length, settings.seconds)
          .value.value_or(settings.seconds);
  choose_rate(form, settings.rate);
  choose_format(form, settings.format);
  settings.speakers =
      static_cast<int>(number_field("export/speakers", labelled_row(form, speakers.label), speakers,
                                    settings.speakers)
                           .value.value_or(settings.speakers));
  choose_switch(labelled_row(form, "Stems"), "export/stems", "A file for each stream",
                settings.stems);
  choose_switch(labelled_row(form, "Seamless loop"), "export/loop", "Its end joins its start",
                settings.loop);
}

}  // namespace

void ExportDialog::draw(Context& context, Dialog& dialog) {
  Exporter& exporter = context.studio.exporter();
  if (dialog.appearing()) {
    started_ = exporter.running();
    if (identity_ != context.studio.document().identity()) {
      identity_ = context.studio.document().identity();
      settings_ = exporter.suggested();
    }
    settings_.speakers = exporter.suggested().speakers;
  }
  choose_settings(dialog, settings_);
  dialog.space(size::gap);
  paragraph(dialog, "About " + shown_bytes(exporter.bytes(settings_)) +
                        ". The file carries its link: drop it on Quern to get the patch back.");
  dialog.space(size::gap);

  Box buttons = dialog.row(36, 0);
  if (exporter.running()) {
    if (button("export/cancel", buttons.cut_right(88, size::padding), {.label = "Cancel"})) {
      exporter.cancel();
      started_ = false;
    }
    progress_bar(buttons.centred(buttons.width, 6), exporter.progress());
    return;
  }
  if (started_) {
    dialog.close();
  }
  if (button("export/grains", buttons.column(0, 2, size::gap),
             {.label = "Grains as CSV", .help = "A row for each grain, for a spreadsheet"})) {
    exporter.start_grain_list(settings_.seconds);
    started_ = true;
  }
  if (button("export/start", buttons.column(1, 2, size::gap),
             {.label = "Export WAV", .look = Look::primary})) {
    exporter.start(settings_);
    started_ = true;
  }
}

}  // namespace quern::ui
