#include "app/ui/controls.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/shell/shell.h"
#include "app/ui/values.h"

namespace quern::ui {

void draw_master(Context& context, Box anchor) {
  Popup popup{"master", anchor, 288, size::padding};
  if (!popup) {
    return;
  }
  heading(popup.row(20), "Master");
  setting(context, popup, "master/gain");
  setting(context, popup, "master/limiter");
  setting(context, popup, "speakers");
  setting(context, popup, "master/max_grains");
  popup.space(size::gap);
  heading(popup.row(20), "Reverb");
  setting(context, popup, "master/reverb/mix", "Mix");
  setting(context, popup, "master/reverb/decay", "Decay");
  setting(context, popup, "master/reverb/damping", "Damping");

  const Meters& meters = context.studio.transport().meters();
  std::string status =
      counted(meters.grains, "grain") + " · " + grouped(std::round(meters.load * 100)) + "% load";
  if (meters.skipped > 0) {
    status += " · " + grouped(static_cast<double>(meters.skipped)) + " skipped";
  }
  popup.space(4);
  text(popup.row(16, 0), status, caption());
}

void draw_main_menu(Context& context, Box anchor) {
  Popup menu{"menu", anchor, 256};
  if (!menu) {
    return;
  }
  Studio& studio = context.studio;
  if (!studio.document().score()) {
    if (const auto name = text_field("name", menu.row(size::control), context.patch().name,
                                     {.hint = "Name this piece"})) {
      context.edit("Rename", [&](Patch& patch) { patch.name = *name; });
    }
    control(context, "seed", menu.row(size::control, 0),
            {.name = "draw-seed", .field = {.label = "Seed of the draws", .bar = false}});
    menu.separator();
  }
  if (menu.item("open", {.label = "Open a sound or a piece…", .icon = icon::folder})) {
    studio.files().pick();
  }
  if (menu.item("save-project", {.label = "Save project",
                                 .icon = icon::save,
                                 .help = "The piece with your own sounds",
                                 .detail = ".quern"})) {
    studio.files().save_project();
  }
  const bool chart = studio.document().score() != nullptr;
  if (menu.item("save-patch", {.label = chart ? "Save chart" : "Save patch",
                               .icon = icon::download,
                               .detail = chart ? ".somg" : ".json"})) {
    studio.files().save_patch();
  }
  menu.separator();
  if (menu.item("copy", {.label = "Copy the patch as text", .icon = icon::copy})) {
    studio.sharing().copy_patch();
  }
  if (menu.item("paste", {.label = "Paste a link or a patch", .icon = icon::paste})) {
    studio.sharing().paste();
  }
  menu.separator();
  const bool listening = studio.midi().enabled();
  const std::string inputs =
      listening ? counted(static_cast<double>(studio.midi().inputs().size()), "input") : "";
  if (menu.item("midi", {.label = "Listen to MIDI",
                         .icon = icon::midi,
                         .detail = inputs,
                         .checked = listening})) {
    studio.midi().enable();
  }
  if (menu.item("panic", {.label = "Silence all notes", .icon = icon::mute, .detail = "Q"})) {
    studio.midi().panic();
  }
  menu.separator();
  if (menu.item("motion", {.label = "Reduce motion",
                           .icon = icon::pause,
                           .checked = context.view.reduced_motion})) {
    context.view.reduced_motion = !context.view.reduced_motion;
  }
  if (menu.item("keys", {.label = "Keys and gestures", .icon = icon::keyboard, .detail = "?"})) {
    context.view.asked = Sheet::keys;
  }
}

}  // namespace quern::ui
