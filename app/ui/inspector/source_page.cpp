#include "app/document/edits.h"
#include "app/ui/controls.h"
#include "app/ui/inspector/inspector.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/plots.h"
#include "app/ui/kit/popups.h"
#include "app/ui/labels.h"
#include "app/ui/sidebar/source_menus.h"
#include "app/ui/source_picture.h"
#include "app/ui/timbre/harmonic_bars.h"
#include "app/ui/values.h"
#include "engine/patch/factory_sounds.h"

namespace quern::ui {
namespace {

void draw_recording(Context& context, const Source& source, Column& column) {
  const Sound& sound = context.studio.sounds().at(context.view.source);
  if (sound.state == SoundState::missing) {
    paragraph(column,
              "This sound is not on this machine, so a stand-in plays. Drop the file anywhere to "
              "bring it back.",
              {Face::small, colour::warning});
  } else if (sound.state == SoundState::failed) {
    paragraph(column, "This sound could not be fetched, so it is silent.",
              {Face::small, colour::warning});
    if (button("source/retry", column.row(size::control), {.label = "Try again"})) {
      context.studio.sounds().retry();
    }
  } else if (sound.state == SoundState::ready) {
    const std::string channels = sound.channels == 1   ? "mono"
                                 : sound.channels == 2 ? "stereo"
                                                       : counted(sound.channels, "channel");
    paragraph(column,
              shown_seconds(sound.seconds) + " · " + grouped(sound.rate) + " Hz · " + channels);
  }
  const FactorySound* factory =
      source.kind == SourceKind::factory ? find_factory_sound(source.name) : nullptr;
  if (factory) {
    paragraph(column, factory->credit, {Face::small, colour::faint});
  }
}

void choose_device(LiveInput& live, Box box) {
  const std::vector<InputDevice> devices = live.devices();
  std::string_view label = "Default input";
  for (const InputDevice& device : devices) {
    label = device.id == live.device() ? device.name : label;
  }
  if (button("input/device", box,
             {.label = label,
              .help = "Start the microphone to choose among the inputs",
              .enabled = live.state() == MicrophoneState::on && !devices.empty(),
              .menu = true,
              .align = Align::left})) {
    open_popup("input/device");
  }
  if (Popup menu{"input/device", box, 300}) {
    for (std::size_t i = 0; i < devices.size(); ++i) {
      if (menu.item(std::to_string(i),
                    {.label = devices[i].name, .checked = devices[i].id == live.device()})) {
        live.start(devices[i].id);
      }
    }
  }
}

void draw_live(Context& context, const std::string& address, Column& column) {
  live_buttons(context, "input", column.row(size::control, size::gap));
  choose_device(context.studio.live(), labelled_row(column, "Input"));
  const Box meter = labelled_row(column, "Level").inset(0, 8);
  for (int channel = 0; channel < 2; ++channel) {
    plot_level(meter.row(channel, 2), context.studio.transport().meters().input_peak[channel]);
  }
  setting(context, column, address + "/live", "Buffer");
  section(column, "Mix");
  setting(context, column, "live/dry");
  setting(context, column, "live/wet");
  setting(context, column, "live/feedback");
}

void draw_replacements(Context& context, int index, Column& column) {
  section(column, "Replace with");
  const Box row = column.row(size::control, size::padding);
  if (button("replace/file", row.column(0, 3), {.label = "File…", .help = "A sound of your own"})) {
    context.studio.files().pick({SoundUse::Kind::replace, index});
  }
  if (button("replace/factory", row.column(1, 3),
             {.label = "Stock", .help = "One of Quern's recordings", .menu = true})) {
    open_popup("replace/factory");
  }
  if (button("replace/wave", row.column(2, 3),
             {.label = "Wave", .help = "A synthetic wave", .menu = true})) {
    open_popup("replace/wave");
  }
  for (const auto& chosen :
       {factory_menu("replace/factory", row), wave_menu("replace/wave", row)}) {
    if (chosen) {
      context.edit("Replace source", [&](Patch& patch) { patch.sources[index] = *chosen; });
    }
  }
}

}  // namespace

void draw_source_page(Context& context, Column& column) {
  const Patch& patch = context.patch();
  const int index = context.view.source;
  const Source& source = patch.sources[index];
  const std::string address = "sources/" + std::to_string(index);
  Box title = column.row(26, 6);
  disc(title.cut_left(10, 8).centre(), 5, source_colour(index));
  text(title, source_label(source), {Face::strong});
  const Box picture = column.row(84, size::gap);
  fill(picture, colour::well);
  draw_source_picture(context, index, picture.inset(8), source_colour(index));

  if (source.kind == SourceKind::live) {
    draw_live(context, address, column);
  } else if (source.kind != SourceKind::wave) {
    draw_recording(context, source, column);
  } else {
    setting(context, column, address + "/wave");
    if (source.wave == Wave::harmonics) {
      section(column, "Harmonics");
      wave_harmonics(context, "harmonics", column.row(120), context.view.source);
    }
  }
  if (context.studio.document().score()) {
    return;
  }
  if (context.view.stream_in(patch)) {
    column.space(size::gap);
    if (button("source/use", column.row(size::control),
               {.label = "Use in " + stream_label(patch, context.view.stream),
                .help = "Make every grain of the selected stream read this source"})) {
      use_in_stream(context, index);
    }
  }
  draw_replacements(context, index, column);
  if (patch.sources.size() > 1 &&
      button("source/remove", column.row(size::control),
             {.label = "Remove source", .icon = icon::trash, .look = Look::quiet})) {
    context.try_edit("Remove source", [&](Patch& edited) { return remove_source(edited, index); });
  }
}

}  // namespace quern::ui
