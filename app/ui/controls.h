// Widgets made from an address (see engine/patch/address.h). Each edits the document, and has its
// unit, its tooltip and a menu for MIDI learn and lock.
#pragma once

#include <string>
#include <string_view>

#include "app/ui/context.h"
#include "app/ui/kit/buttons.h"
#include "app/ui/kit/fields.h"

namespace quern::ui {

struct ControlStyle {
  std::string_view name;  ///< Of the widget, where the address is on screen twice.
  NumberField field;
  bool segments = false;  ///< A choice as a row of buttons, in place of a menu.
};

/// A number field, a switch or a choice. Nothing, where the address names nothing.
void control(Context& context, std::string_view address, Box box, const ControlStyle& style = {});
/// The same on a row of its own, after a label: the parameter's, unless one is given.
void setting(Context& context, Column& column, std::string_view address,
             std::string_view label = {}, const ControlStyle& style = {});
/// A switch as a button that lights up.
void switch_button(Context& context, std::string_view address, Box box, Button look);
/// A menu of the patch's sources. `none`, if given, labels the value −1.
void source_choice(Context& context, std::string_view address, Box box, std::string_view name = {},
                   std::string_view none = {});

/// The context menu of the widget `name`, which sets `target`: an address, "morph", "freeze" or
/// "scenes/N". Call it in every frame, with `open` for a right-click. It also marks a widget that
/// is tied to a controller.
void control_menu(Context& context, std::string_view name, std::string_view target, Box box,
                  bool open);

class Popup;
/// The switch at the address `lock`, a stream's or a lane's, as an item of a menu.
void lock_item(Context& context, Popup& menu, const std::string& lock);
/// MIDI learn, as items of a menu of the caller's own.
void midi_items(Context& context, Popup& menu, std::string_view target);

}  // namespace quern::ui
