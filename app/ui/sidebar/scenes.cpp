#include <array>

#include "app/ui/controls.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/sidebar/sidebar.h"

namespace quern::ui {
namespace {

std::string scene_label(const Patch& patch, int scene) {
  const std::string& name = patch.scenes[scene].name;
  return name.empty() ? std::string(1, static_cast<char>('A' + scene)) : name;
}

void draw_scene(Context& context, const Patch& patch, int index, bool current, Box box) {
  Scenes& scenes = context.studio.scenes();
  const std::string name = "scene/" + std::to_string(index);
  const std::string label = scene_label(patch, index);
  if (is_typing(name)) {
    if (const auto typed = typing(name, box)) {
      scenes.rename(index, *typed);
    }
    return;
  }
  const Press result = button_press(name, box,
                                    {.label = label,
                                     .help = "Go to this scene. Right-click to store or rename it",
                                     .on = current,
                                     .lit = scenes.waiting() ? colour::muted : colour::accent});
  if (result.clicked) {
    static_cast<void>(scenes.recall(index));  // It shows its own error.
  } else if (result.context) {
    open_popup(name);
  }
  if (Popup menu{name, box}) {
    if (menu.item("store", {.label = "Store the streams here", .icon = icon::save})) {
      scenes.store(index);
    }
    if (menu.item("rename", {.label = "Rename", .icon = icon::pencil})) {
      start_typing(name, label);
    }
    midi_items(context, menu, "scenes/" + std::to_string(index));
    menu.separator();
    if (menu.item("remove", {.label = "Remove", .icon = icon::trash})) {
      scenes.remove(index);
    }
  }
}

void choose_end(const Patch& patch, std::string_view name, Box box, int& scene) {
  const int count = static_cast<int>(patch.scenes.size());
  scene = std::min(scene, count - 1);
  if (button(name, box,
             {.label = scene_label(patch, scene),
              .help = "The scene at this end of the morph",
              .look = Look::quiet,
              .menu = true})) {
    open_popup(name);
  }
  if (Popup menu{name, box, 160}) {
    for (int i = 0; i < count; ++i) {
      if (menu.item(std::to_string(i), {.label = scene_label(patch, i), .checked = i == scene})) {
        scene = i;
      }
    }
  }
}

void draw_morph(Context& context, const Patch& patch, Column& column) {
  static constexpr Parameter amount{
      "morph",       "Morph", "",
      {0, 1},        0,       {0, 1},
      Taper::linear, 0.01,    "Move the streams from one scene to the other"};
  Scenes& scenes = context.studio.scenes();
  const Box ends = column.row(24, 0);
  const float width = std::min((ends.width - 44) / 2, 96.F);
  choose_end(patch, "morph/from", Box(ends).cut_left(width), scenes.morph_from);
  text(ends, amount.label, caption(Align::centre));
  choose_end(patch, "morph/to", Box(ends).cut_right(width), scenes.morph_to);
  const Box slider = column.row(24).inset(6, 0);
  const NumberEdit edit =
      number_field("morph", slider, amount, scenes.morph_amount(), {.slider = true});
  if (edit.value) {
    static_cast<void>(scenes.morph(*edit.value));  // It shows its own error.
  }
  control_menu(context, "morph", "morph", slider, edit.context);
}

void choose_timing(Scenes& scenes, Box row) {
  static constexpr std::array<Option, 3> timings{
      {{"now", "At once"}, {"beat", "On the beat"}, {"bar", "On the bar"}}};
  const int chosen = static_cast<int>(scenes.timing);
  const Button look{.label = timings[chosen].label,
                    .help = "When a scene takes over",
                    .look = Look::quiet,
                    .menu = true};
  const Box box = row.cut_right(button_width(look) - 12);
  if (button("scene/timing", box, look)) {
    open_popup("scene/timing");
  }
  scenes.timing =
      static_cast<When>(option_menu("scene/timing", box, timings, chosen).value_or(chosen));
}

}  // namespace

void draw_scenes(Context& context, Column& column) {
  const Patch& patch = context.patch();
  Scenes& scenes = context.studio.scenes();
  const int count = static_cast<int>(patch.scenes.size());
  const Box top = column.row(24);
  heading(top.inset(6, 0), "Scenes");
  if (count > 0) {
    choose_timing(scenes, top);
  }

  float widest = 0;
  for (int i = 0; i < count; ++i) {
    widest = std::max(widest, text_width(scene_label(patch, i), Face::strong));
  }
  const int across = std::clamp(static_cast<int>(column.width() / (widest + 16)), 2, 4);
  const std::optional<int> current = scenes.current();
  Box row;
  for (int i = 0; i < std::min(count + 1, limits::scenes); ++i) {
    row = i % across == 0 ? column.row(size::control) : row;
    if (i < count) {
      draw_scene(context, patch, i, current == i, row.column(i % across, across));
    } else if (button("scene/add", count == 0 ? row : row.column(i % across, across),
                      {.label = count == 0 ? "Store a scene" : "",
                       .icon = icon::plus,
                       .help = "Keep the streams as they are now, to come back to or morph to",
                       .look = Look::quiet,
                       .align = count == 0 ? Align::left : Align::centre})) {
      scenes.add();
    }
  }
  if (count >= 2) {
    draw_morph(context, patch, column);
  }
}

}  // namespace quern::ui
