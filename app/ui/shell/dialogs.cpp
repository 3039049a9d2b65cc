#include "app/ui/shell/dialogs.h"

#include <array>
#include <utility>

#include "app/ui/kit/icons.h"
#include "app/ui/shell/shell.h"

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

void draw_keys(Dialog& dialog) {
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

void draw_microphone_warning(Context& context, Dialog& dialog) {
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

bool Dialogs::draw(Context& context) {
  const Sheet asked = std::exchange(context.view.asked, Sheet::none);
  bool open = false;
  const auto show = [&](Sheet sheet, std::string_view name, std::string_view title, float width,
                        const std::function<void(Dialog&)>& fill) {
    if (sheet == asked) {
      open_popup(name);
    }
    if (Dialog dialog{name, title, width}) {
      fill(dialog);
      draw_messages_over_dialog(context);
      open = true;
    }
  };
  show(Sheet::presets, "presets", "Presets", 720,
       [&](Dialog& dialog) { presets_.draw(context, dialog); });
  show(Sheet::exporting, "export", "Export", 420,
       [&](Dialog& dialog) { export_.draw(context, dialog); });
  show(Sheet::keys, "keys", "Keys and gestures", 600, draw_keys);
  show(Sheet::microphone, "mic", "Use the microphone", 400,
       [&](Dialog& dialog) { draw_microphone_warning(context, dialog); });
  return open;
}

}  // namespace quern::ui
