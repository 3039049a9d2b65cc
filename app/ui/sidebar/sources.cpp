#include "app/document/edits.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/sidebar/sidebar.h"
#include "app/ui/sidebar/source_menus.h"
#include "app/ui/source_picture.h"
#include "app/ui/values.h"

namespace quern::ui {
namespace {

void source_menu(Context& context, const std::string& name, Box anchor, int index) {
  Popup menu{name, anchor, 240};
  if (!menu) {
    return;
  }
  if (menu.item("use", {.label = "Use in the selected stream",
                        .icon = icon::check,
                        .enabled = context.view.stream_in(context.patch()) != nullptr})) {
    use_in_stream(context, index);
  }
  if (menu.item("replace", {.label = "Replace with a file…", .icon = icon::folder})) {
    context.studio.files().pick({SoundUse::Kind::replace, index});
  }
  if (menu.item("remove", {.label = "Remove",
                           .icon = icon::trash,
                           .enabled = context.patch().sources.size() > 1})) {
    context.try_edit("Remove source", [&](Patch& patch) { return remove_source(patch, index); });
  }
}

void draw_status(Context& context, const Source& source, int index, Box& row) {
  const SoundState state = context.studio.sounds().at(index).state;
  const bool wrong = state == SoundState::missing || state == SoundState::failed;
  const std::string words = state == SoundState::missing   ? "missing"
                            : state == SoundState::failed  ? "not loaded"
                            : state == SoundState::loading ? "loading"
                            : source.kind == SourceKind::wave
                                ? "wave"
                                : shown_seconds(source_seconds(context, index));
  text(row.cut_right(text_width(words, Face::small), 6), words,
       {Face::small, wrong ? colour::warning : colour::muted});
}

void draw_source(Context& context, const Source& source, int index, Box card) {
  const std::string name = "sources/" + std::to_string(index);
  const Colour tint = source_colour(index);
  Box box = card;
  const bool audible = source.kind != SourceKind::live;
  const Box listen = box.cut_right(audible ? 32 : 6);
  const Press result = press(name, box, "Show this source. Right-click for more");
  fill(card, colour::well);
  if (index == context.view.source || result.hovered) {
    outline(card, index == context.view.source ? faded(tint, 0.45F) : colour::line);
  }
  if (result.clicked) {
    context.view.source = index;
    context.view.inspect(Page::source);
  } else if (result.context) {
    open_popup(name);
  }
  box.cut_left(10);
  box.cut_top(4);
  Box top = box.cut_top(20);
  disc(top.cut_left(8, 6).centre(), 4, tint);
  draw_status(context, source, index, top);
  text(top, source_label(source));
  draw_source_picture(context, index, box.cut_top(box.height - 5), faded(tint, 0.9F));

  Transport& transport = context.studio.transport();
  const bool playing = transport.auditioned() == index;
  if (audible && button(name + "/audition", listen.centred(26, 26),
                        {.icon = playing ? icon::stop : icon::play,
                         .help = "Listen to the source itself",
                         .look = Look::quiet,
                         .on = playing,
                         .lit = tint})) {
    transport.audition(playing ? std::nullopt : std::optional(index));
  }
  source_menu(context, name, card, index);
}

void add_chosen(Context& context, const std::optional<Source>& source) {
  if (!source) {
    return;
  }
  context.try_edit("Add source", [&](Patch& patch) -> Status {
    const Result<int> added = add_source(patch, *source);
    QUERN_TRY(added);
    context.view.source = *added;
    context.view.page = Page::source;
    return {};
  });
}

void draw_ways_to_add(Context& context, Column& column) {
  const Box row = column.row(size::control);
  if (button("source/file", row.column(0, 4, 3),
             {.label = "File", .help = "Add a sound of your own"})) {
    context.studio.files().pick({SoundUse::Kind::add});
  }
  if (button("source/factory", row.column(1, 4, 3),
             {.label = "Stock", .help = "Add one of Quern's recordings"})) {
    open_popup("source/factory");
  }
  if (button("source/wave", row.column(2, 4, 3),
             {.label = "Wave", .help = "Add a synthetic wave"})) {
    open_popup("source/wave");
  }
  if (button("source/mic", row.column(3, 4, 3),
             {.label = "Mic", .help = "Granulate the microphone or a line input"})) {
    context.view.asked = Sheet::microphone;
  }
  add_chosen(context, factory_menu("source/factory", row));
  add_chosen(context, wave_menu("source/wave", row));
  if (!context.view.compact) {
    text(column.row(18, 0), "or drop a sound anywhere",
         {Face::small, colour::faint, Align::centre});
  }
}

}  // namespace

void draw_sources(Context& context, Column& column) {
  heading(column.row(24).inset(6, 0), "Sources");
  const std::vector<Source>& sources = context.patch().sources;
  for (int i = 0; i < static_cast<int>(sources.size()); ++i) {
    const Box card = column.row(52);
    // The neighbours of what shows stay too, so that the keyboard can move on to them.
    if (visible(card.inset(0, -card.height))) {
      draw_source(context, sources[i], i, card);
    }
    if (sources[i].kind == SourceKind::live && context.studio.live().source() == i) {
      live_buttons(context, "live", column.row(size::control, size::gap));
    }
  }
  column.space(2);
  draw_ways_to_add(context, column);
}

}  // namespace quern::ui
