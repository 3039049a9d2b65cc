#include "app/ui/sidebar/source_menus.h"

#include "app/ui/controls.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/values.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/names.h"

namespace quern::ui {

std::optional<Source> factory_menu(std::string_view name, Box anchor) {
  std::optional<Source> chosen;
  if (Popup menu{name, anchor, 240}) {
    for (const FactorySound& sound : factory_sounds()) {
      if (menu.item(sound.name, {.label = sound.label,
                                 .help = sound.credit,
                                 .detail = shown_seconds(sound.seconds)})) {
        chosen = Source{.kind = SourceKind::factory, .name = sound.name};
      }
    }
  }
  return chosen;
}

std::optional<Source> wave_menu(std::string_view name, Box anchor) {
  std::optional<Source> chosen;
  if (Popup menu{name, anchor, 180}) {
    for (const std::string_view wave : names_of(Wave{})) {
      if (menu.item(wave, {.label = pretty(wave)})) {
        chosen = Source{.wave = *named<Wave>(wave)};
      }
    }
  }
  if (chosen && chosen->wave == Wave::harmonics) {
    chosen->harmonics = {1, 0.5, 0.33, 0.25};
  }
  return chosen;
}

void use_in_stream(Context& context, int source) {
  context.edit_stream("Choose source",
                      [&](Stream& stream) { stream.lanes[LaneId::source] = fixed_lane(source); });
}

void live_buttons(Context& context, const std::string& prefix, Box box) {
  LiveInput& live = context.studio.live();
  const bool on = live.state() != MicrophoneState::off;
  const bool wordy = box.width > 240;
  if (button(prefix + "/switch", box.column(0, 3),
             {.label = on ? "On" : "Off",
              .icon = icon::microphone,
              .help = on ? "Stop the microphone" : "Start the microphone",
              .on = on,
              .lit = live.state() == MicrophoneState::on ? colour::danger : colour::muted})) {
    if (on) {
      live.stop();
    } else {
      context.view.asked = Sheet::microphone;
    }
  }
  const Press freeze = button_press(prefix + "/freeze", box.column(1, 3),
                                    {.label = "Freeze",
                                     .icon = wordy ? icon::freeze : "",
                                     .help = "Stop recording, and keep playing what is there",
                                     .on = live.frozen(),
                                     .lit = colour::drawn});
  if (freeze.clicked) {
    live.freeze(!live.frozen());
  }
  control_menu(context, prefix + "/freeze", "freeze", box.column(1, 3), freeze.context);
  if (button(prefix + "/keep", box.column(2, 3),
             {.label = "Keep",
              .icon = wordy ? icon::bookmark : "",
              .help = "Add what the buffer holds as a source"})) {
    live.keep();
  }
}

}  // namespace quern::ui
