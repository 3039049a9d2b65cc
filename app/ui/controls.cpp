#include "app/ui/controls.h"

#include <vector>

#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/values.h"
#include "engine/patch/address.h"

namespace quern::ui {
namespace {

/// The switch that keeps the dice off an address: its lane's, or else its stream's.
std::string lock_of(std::string_view address) {
  if (!address.starts_with("streams/")) {
    return {};
  }
  const std::size_t lanes = address.find("/lanes/");
  const std::size_t end = address.find('/', lanes == std::string_view::npos ? 8 : lanes + 7);
  return std::string(address.substr(0, end)) + "/locked";
}

void choice(Context& context, std::string_view address, std::string_view name, Box box,
            const Control& described, bool segments) {
  const int chosen = static_cast<int>(described.value);
  std::optional<int> clicked;
  bool asked = false;
  if (!segments) {
    const Press result = button_press(name, box,
                                      {.label = pretty(described.choices[chosen]),
                                       .help = described.parameter.help,
                                       .menu = true,
                                       .align = Align::left});
    if (result.clicked) {
      open_popup(name);
    }
    asked = result.context;
  }
  if (segments || any_popup_open()) {
    std::vector<std::string> labels;
    labels.reserve(described.choices.size());
    std::vector<Option> options;
    for (const std::string_view option : described.choices) {
      options.push_back(
          {option, labels.emplace_back(pretty(option)), segments ? described.parameter.help : ""});
    }
    clicked =
        segments ? segmented(name, box, options, chosen) : option_menu(name, box, options, chosen);
    asked = asked || (segments && ImGui::IsMouseClicked(1) && ImGui::IsWindowHovered() &&
                      box.contains(ImGui::GetMousePos()));
  }
  if (clicked) {
    context.set(address, *clicked);
  }
  control_menu(context, name, address, box, asked);
}

void draw_control(Context& context, std::string_view address, Box box, const Control& described,
                  const ControlStyle& style) {
  const std::string_view name = style.name.empty() ? address : style.name;
  if (described.kind == ControlKind::choice) {
    choice(context, address, name, box, described, style.segments);
  } else if (described.kind == ControlKind::toggle) {
    const Press result = switch_press(name, box, described.value != 0, described.parameter.help);
    if (result.clicked) {
      context.set(address, described.value != 0 ? 0 : 1);
    }
    control_menu(context, name, address, box.cut_left(40), result.context);
  } else {
    const NumberEdit edit =
        number_field(name, box, described.parameter, described.value, style.field);
    if (edit.value) {
      context.set(address, *edit.value);
    }
    control_menu(context, name, address, box, edit.context);
  }
}

}  // namespace

void control(Context& context, std::string_view address, Box box, const ControlStyle& style) {
  if (const auto described = describe(context.patch(), address)) {
    draw_control(context, address, box, *described, style);
  }
}

void setting(Context& context, Column& column, std::string_view address, std::string_view label,
             const ControlStyle& style) {
  if (const auto described = describe(context.patch(), address)) {
    const Box box = labelled_row(column, label.empty() ? described->parameter.label : label);
    draw_control(context, address, box, *described, style);
  }
}

void switch_button(Context& context, std::string_view address, Box box, Button look) {
  const auto described = describe(context.patch(), address);
  if (!described) {
    return;
  }
  look.on = described->value != 0;
  if (look.help.empty()) {
    look.help = described->parameter.help;
  }
  const Press result = button_press(address, box, look);
  if (result.clicked) {
    context.set(address, look.on ? 0 : 1);
  }
  control_menu(context, address, address, box, result.context);
}

void source_choice(Context& context, std::string_view address, Box box, std::string_view name,
                   std::string_view none) {
  const auto described = describe(context.patch(), address);
  if (!described) {
    return;
  }
  name = name.empty() ? address : name;
  if (is_typing(name)) {
    if (const auto typed = typed_number(name, box, described->parameter)) {
      context.set(address, *typed);
    }
    return;
  }
  const std::vector<Source>& sources = context.patch().sources;
  const auto label = [&](int source) {
    return source < 0 ? std::string(none) : source_label(sources[source]);
  };
  const int count = static_cast<int>(sources.size());
  const int chosen = std::min(static_cast<int>(std::lround(described->value)), count - 1);
  const Press result = button_press(name, box,
                                    {.label = label(chosen),
                                     .help = described->parameter.help,
                                     .menu = true,
                                     .align = Align::left});
  if (result.clicked) {
    open_popup(name);
  }
  if (Popup menu{name, box, std::max(box.width, 200.F)}) {
    for (int i = none.empty() ? 0 : -1; i < count; ++i) {
      if (menu.item(std::to_string(i), {.label = label(i), .checked = i == chosen})) {
        context.set(address, i);
      }
    }
  }
  control_menu(context, name, address, box, result.context);
}

void lock_item(Context& context, Popup& menu, const std::string& lock) {
  const auto locked = get_value(context.patch(), lock);
  const bool lane = lock.find("/lanes/") != std::string::npos;
  if (locked && menu.item("lock", {.label = lane ? "Lock lane" : "Lock stream",
                                   .icon = icon::lock,
                                   .help = "The dice and Mutate leave it alone",
                                   .checked = *locked != 0})) {
    context.set(lock, *locked != 0 ? 0 : 1);
  }
}

void midi_items(Context& context, Popup& menu, std::string_view target) {
  MidiControl& midi = context.studio.midi();
  const bool learning = midi.learning() == target;
  if (menu.item("learn", {.label = learning ? "Stop learning" : "MIDI learn",
                          .icon = icon::midi,
                          .help = "Tie this to the next controller that you move"})) {
    midi.learn(learning ? "" : std::string(target));
  }
  if (const MidiBinding* binding = midi.binding(target)) {
    const std::string label = "Forget controller " + std::to_string(binding->controller);
    if (menu.item("forget", {.label = label, .icon = icon::close})) {
      midi.forget(std::string(target));
    }
  }
}

void control_menu(Context& context, std::string_view name, std::string_view target, Box box,
                  bool open) {
  const MidiControl& midi = context.studio.midi();
  if (midi.learning() == target) {
    outline(box, colour::good, size::radius, 2);
  } else if (midi.binding(target)) {
    disc({box.right() - 4, box.y + 4}, 2.5F, colour::good);
  }
  if (!open && !any_popup_open()) {
    return;
  }
  const std::string menu_name = std::string(name) + "/menu";
  if (open) {
    open_popup(menu_name);
  }
  Popup menu{menu_name, box};
  if (!menu) {
    return;
  }
  const auto described = describe(context.patch(), target);
  if (described && described->kind == ControlKind::number) {
    const Parameter& parameter = described->parameter;
    if (menu.item("type", {.label = "Type a value", .icon = icon::keyboard})) {
      start_typing(name, format_value(parameter, described->value));
    }
    const std::string usual = shown_value(parameter, parameter.default_value);
    if (menu.item("reset", {.label = "Reset", .icon = icon::reset, .detail = usual})) {
      context.set(target, parameter.default_value);
    }
  }
  midi_items(context, menu, target);
  lock_item(context, menu, lock_of(target));
}

}  // namespace quern::ui
