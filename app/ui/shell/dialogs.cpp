#include "app/ui/shell/dialogs.h"

#include <array>

#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"

namespace quern::ui {
namespace {

struct Shortcut {
  std::string_view keys;
  std::string_view meaning;
};

constexpr std::array<Shortcut, 12> keys{{{"Space", "Play or stop"},
                                         {"R", "Record"},
                                         {"N", "New seed"},
                                         {"M", "Mutate"},
                                         {"B", "Browse presets"},
                                         {"1 … 9", "Go to a scene"},
                                         {"Ctrl+Z", "Undo; with Shift, redo"},
                                         {"Ctrl+V", "Open a copied link"},
                                         {"A W S E D …", "Play notes"},
                                         {"Z  X", "Octave down, up"},
                                         {"Q", "Silence all notes"},
                                         {"?", "This list"}}};

constexpr std::array<Shortcut, 9> gestures{{{"Drag", "Change a value"},
                                            {"Shift+drag", "Change it finely"},
                                            {"Click", "Type: 1,5  2 s  A4"},
                                            {"Double-click", "Reset"},
                                            {"Right-click", "MIDI learn and lock"},
                                            {"Long press", "The same, by touch"},
                                            {"Tab", "Go to the next control"},
                                            {"Arrows", "Change its value"},
                                            {"Enter", "Press it, or type"}}};

void list_shortcuts(Column& column, std::string_view title, std::span<const Shortcut> shortcuts) {
  heading(column.row(20), title);
  for (const Shortcut& shortcut : shortcuts) {
    Box row = column.row(24);
    const Box cap = row.cut_left(104).cut_left(text_width(shortcut.keys, Face::small) + 16);
    fill(cap, colour::control, 4);
    text(cap, shortcut.keys, {Face::small, colour::text, Align::centre});
    text(row, shortcut.meaning);
  }
}

void draw_keys() {
  Dialog dialog{"keys", "Keys and gestures", 600};
  if (!dialog) {
    return;
  }
  if (dialog.width() < 500) {
    list_shortcuts(dialog, "Controls", gestures);
    dialog.space(size::padding);
    list_shortcuts(dialog, "Keys", keys);
    return;
  }
  const Box both = dialog.row(0, 0);
  Column left(both.column(0, 2));
  Column right(both.column(1, 2));
  list_shortcuts(left, "Keys", keys);
  list_shortcuts(right, "Controls", gestures);
  dialog.space(left.used());
}

void draw_microphone_warning(Context& context) {
  Dialog dialog{"mic", "Use the microphone"};
  if (!dialog) {
    return;
  }
  const std::string_view warning =
      "Wear headphones, or turn the speakers down first. A microphone that hears the speakers "
      "can howl, because echo cancellation is off.";
  Box row = dialog.row(paragraph_height(warning, dialog.width() - 36, Face::body), size::padding);
  text(row.cut_left(36).cut_top(24), icon::listen, {Face::title, colour::warning});
  paragraph(row, warning, {});
  paragraph(dialog, "What it hears stays on this machine.");
  dialog.space(size::gap);
  const Box buttons = dialog.row(36, 0);
  if (button("mic/cancel", buttons.column(0, 2, size::gap), {.label = "Cancel"})) {
    dialog.close();
  }
  if (button("mic/start", buttons.column(1, 2, size::gap),
             {.label = "Start", .icon = icon::microphone, .look = Look::primary})) {
    context.studio.live().start(context.studio.live().device());
    dialog.close();
  }
}

}  // namespace

void Dialogs::draw(Context& context) {
  static constexpr std::array<std::string_view, 5> names{"", "presets", "export", "keys", "mic"};
  if (context.view.asked != Sheet::none) {
    open_popup(names[static_cast<std::size_t>(context.view.asked)]);
    context.view.asked = Sheet::none;
  }
  presets_.draw(context);
  export_.draw(context);
  draw_keys();
  draw_microphone_warning(context);
}

}  // namespace quern::ui
