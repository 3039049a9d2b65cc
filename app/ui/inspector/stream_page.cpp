#include <array>

#include "app/document/edits.h"
#include "app/ui/controls.h"
#include "app/ui/inspector/inspector.h"
#include "app/ui/kit/icons.h"
#include "app/ui/labels.h"
#include "engine/compose/starting_points.h"
#include "engine/patch/address.h"
#include "engine/patch/validate.h"

namespace quern::ui {
namespace {

/// In the order of Trigger.
constexpr std::array<std::string_view, 6> trigger_help{
    "Evenly, as many a second as the Density lane says.",
    "On the beat's 32 ticks, as the Wait lane says.",
    "At random, as many a second as the Density lane says on average.",
    "Each time the signal crosses zero going up.",
    "Once for each period of the recording, where it is being read.",
    "Only when you click in the field."};

void draw_trigger(Context& context, const Stream& stream, const std::string& address,
                  Column& column) {
  section(column, "When grains start");
  setting(context, column, address + "/trigger");
  if (stream.trigger == Trigger::crossings) {
    source_choice(context, address + "/signal", labelled_row(column, "Signal"));
  }
  column.space(2);
  paragraph(column, trigger_help[static_cast<std::size_t>(stream.trigger)]);
  setting(context, column, address + "/max_grains", {},
          {.field = {.shown = stream.max_grains == 0 ? "No cap" : ""}});
  setting(context, column, address + "/start", {}, {.name = "stream/start"});
  setting(context, column, address + "/length", {},
          {.name = "stream/length", .field = {.shown = stream.length == 0 ? "To the end" : ""}});
}

void draw_reading(Context& context, const Stream& stream, const std::string& address,
                  Column& column) {
  section(column, "How they read");
  setting(context, column, address + "/scan");
  setting(context, column, address + "/order");
  if (stream.order != Order::sequential) {
    setting(context, column, address + "/slices");
  }
  setting(context, column, address + "/interpolation");
}

void draw_notes(Context& context, const std::string& address, Column& column) {
  section(column, "Keyboard");
  setting(context, column, address + "/notes", "Play by notes");
  for (const char* key : {"root", "attack", "decay", "sustain", "release", "bend", "channel"}) {
    setting(context, column, address + "/notes/" + key);
  }
}

bool is_formant(const Patch& patch, int index) {
  const auto envelope =
      static_cast<std::size_t>(lane_bounds(patch.streams[index], LaneId::envelope).low);
  return patch.envelopes[envelope].shape.kind == EnvelopeKind::fof;
}

void draw_vowels(Context& context, Column& column) {
  static constexpr std::array<Option, 5> vowels{
      {{"a", "A"}, {"e", "E"}, {"i", "I"}, {"o", "O"}, {"u", "U"}}};
  const Patch& patch = context.patch();
  int first = context.view.stream;
  if (!is_formant(patch, first)) {
    return;
  }
  while (first > 0 && is_formant(patch, first - 1)) {
    --first;
  }
  if (const auto vowel = segmented("vowel", labelled_row(column, "Vowel"), vowels, -1)) {
    context.try_edit(
        "Vowel", [&](Patch& edited) { return set_vowel(edited, first, vowels[*vowel].name[0]); });
  }
}

}  // namespace

void draw_stream_page(Context& context, Column& column) {
  const Patch& patch = context.patch();
  const int index = context.view.stream;
  const Stream& stream = patch.streams[index];
  const std::string address = stream_address(index);
  if (const auto name = text_field(address + "/name", labelled_row(column, "Name"), stream.name,
                                   {.hint = stream_label(patch, index)})) {
    context.edit_stream("Rename stream", [&](Stream& edited) { edited.name = *name; });
  }
  setting(context, column, address + "/level", {}, {.name = "stream/level"});
  setting(context, column, address + "/normalize");
  draw_vowels(context, column);
  draw_trigger(context, stream, address, column);
  draw_reading(context, stream, address, column);
  draw_notes(context, address, column);

  column.space(size::gap);
  const Box row = column.row(size::control);
  if (button("stream/duplicate", row.column(0, 2), {.label = "Duplicate", .icon = icon::copy}) &&
      context.try_edit("Duplicate stream", [&](Patch& p) { return duplicate_stream(p, index); })) {
    context.view.stream = static_cast<int>(patch.streams.size());
  }
  if (button("stream/remove", row.column(1, 2), {.label = "Remove", .icon = icon::trash})) {
    context.try_edit("Remove stream", [&](Patch& p) { return remove_stream(p, index); });
  }
}

}  // namespace quern::ui
