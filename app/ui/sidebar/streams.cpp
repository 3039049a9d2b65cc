#include "app/document/edits.h"
#include "app/ui/controls.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/labels.h"
#include "app/ui/sidebar/sidebar.h"
#include "engine/compose/starting_points.h"
#include "engine/patch/address.h"

namespace quern::ui {
namespace {

void stream_menu(Context& context, const std::string& name, Box anchor, int index) {
  Popup menu{name, anchor};
  if (!menu) {
    return;
  }
  const int count = static_cast<int>(context.patch().streams.size());
  const auto move_to = [&](int to) {
    if (context.try_edit("Move stream", [&](Patch& p) { return move_stream(p, index, to); })) {
      context.view.stream = to;
    }
  };
  if (menu.item("settings", {.label = "Settings", .icon = icon::sliders})) {
    context.view.inspect(Page::stream);
  }
  lock_item(context, menu, name + "/locked");
  if (menu.item("duplicate", {.label = "Duplicate", .icon = icon::copy}) &&
      context.try_edit("Duplicate stream", [&](Patch& p) { return duplicate_stream(p, index); })) {
    context.view.stream = count;
  }
  if (menu.item("up", {.label = "Move up", .icon = icon::up, .enabled = index > 0})) {
    move_to(index - 1);
  }
  if (menu.item("down", {.label = "Move down", .icon = icon::down, .enabled = index + 1 < count})) {
    move_to(index + 1);
  }
  menu.separator();
  if (menu.item("remove", {.label = "Remove", .icon = icon::trash})) {
    context.try_edit("Remove stream", [&](Patch& p) { return remove_stream(p, index); });
  }
}

void draw_stream(Context& context, const Patch& patch, int index, Box card) {
  const Stream& stream = patch.streams[index];
  const std::string address = stream_address(index);
  const bool selected = index == context.view.stream;
  const bool heard = is_audible(stream, patch.streams);
  if (selected) {
    fill(card, colour::control);
  }
  Box box = card.inset(4);
  Box top = box.cut_top(card.height - 24);
  Box switches = top.cut_right(3 * top.height);
  const Press title = press(address, top, "Show its lanes. Right-click for more");
  if ((title.clicked || title.context) && !selected) {
    context.view.select_stream(patch, index);
  } else if (title.clicked) {
    context.view.inspect(Page::stream);
  }
  if (title.context) {
    open_popup(address);
  }
  const std::string label = stream_label(patch, index);
  top.cut_left(6);
  text(top.cut_left(text_width(label, Face::strong), size::gap), label,
       {Face::strong, heard ? colour::text : colour::faint});
  const std::string_view kind = stream.notes ? "notes" : name_of(stream.trigger);
  if (text_width(kind, Face::small) <= top.width) {
    text(top, kind, caption());
  }

  const Box lock = switches.cut_left(switches.height);
  if (selected || stream.locked) {
    switch_button(context, address + "/locked", lock,
                  {.icon = stream.locked ? icon::lock : icon::unlock, .look = Look::quiet});
  }
  switch_button(context, address + "/mute", switches.column(0, 2, 0),
                {.label = "M", .look = Look::quiet, .lit = colour::danger});
  switch_button(context, address + "/solo", switches.column(1, 2, 0),
                {.label = "S", .look = Look::quiet, .lit = colour::good});
  const Colour level = !heard ? colour::faint : selected ? colour::accent : colour::muted;
  control(context, address + "/level", box.inset(6, 0),
          {.field = {.slider = true, .colour = level}});
  if (index < static_cast<int>(context.patch().streams.size())) {
    stream_menu(context, address, card, index);
  }
}

void add_stream_menu(Context& context, Box anchor) {
  Popup menu{"add-stream", anchor, 240};
  if (!menu) {
    return;
  }
  std::string_view group;
  for (const StartingPoint& point : starting_points()) {
    if (point.group != group) {
      group = point.group;
      menu.section(group);
    }
    if (!menu.item(point.name, {.label = point.label, .help = point.help})) {
      continue;
    }
    const int first = static_cast<int>(context.patch().streams.size());
    if (context.try_edit("Add stream", [&](Patch& patch) -> Status {
          QUERN_TRY(add_starting_point(patch, point.name, context.view.source));
          return {};
        })) {
      context.view.select_stream(context.patch(), first);
    }
  }
}

}  // namespace

void draw_streams(Context& context, Column& column) {
  const Patch& patch = context.patch();
  heading(column.row(24).inset(6, 0), "Streams");
  for (int i = 0; i < static_cast<int>(patch.streams.size()); ++i) {
    draw_stream(context, patch, i, column.row(context.view.compact ? 58 : 48, 2));
  }
  const Box add = column.row(size::control);
  if (button("add-stream", add,
             {.label = "Add stream",
              .icon = icon::plus,
              .help = "Start from a cloud, a rhythm, a particle type, a voice or a live effect",
              .look = Look::quiet,
              .align = Align::left})) {
    open_popup("add-stream");
  }
  add_stream_menu(context, add);
}

}  // namespace quern::ui
