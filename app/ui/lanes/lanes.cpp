#include "app/ui/lanes/lanes.h"

#include <algorithm>

#include "app/ui/controls.h"
#include "app/ui/kit/buttons.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/kit/scroll.h"
#include "app/ui/labels.h"
#include "app/ui/lanes/step_edits.h"
#include "app/ui/values.h"
#include "engine/patch/address.h"
#include "engine/sequence/pattern.h"

namespace quern::ui {
namespace {

constexpr float narrow_width = 480;
constexpr int most_traced = 128;

std::string period_words(const Stream& stream, double tempo) {
  const std::optional<Period> period = pattern_period(stream, tempo);
  if (!period) {
    return "never repeats";
  }
  if (period->grains == 1) {
    return "";
  }
  return "repeats every " + counted(period->grains, "grain") +
         (period->seconds > 0 ? " · " + shown_seconds(period->seconds) : "");
}

/// The latest grain of the selected stream that has been heard.
const GrainEvent* latest_grain(Context& context) {
  const GrainFeed& feed = context.studio.grains();
  const GrainEvents events = context.piece_grains();
  for (auto event = events.end(); event != events.begin() && !feed.previewing();) {
    --event;
    if (event->grain.stream == context.view.stream && event->clock <= feed.now()) {
      return &*event;
    }
  }
  return nullptr;
}

/// What a lane is doing, in a few words that hold still.
std::string summary(const Patch& patch, const LaneRow& row) {
  if (row.lane->follow) {
    const std::optional<LaneId> leader = row.lane->follow->lane;
    return "← " + std::string(leader ? parameter(*leader).label : "LFO");
  }
  Range all{1e300, -1e300};
  for (const Step& step : row.lane->steps) {
    all = {std::min(all.low, extent_of(step).low), std::max(all.high, extent_of(step).high)};
  }
  if (all.low == all.high) {
    return lane_value_label(patch, row.id, all.low);
  }
  if (row.id == LaneId::source || row.id == LaneId::envelope) {
    return row.heard ? lane_value_label(patch, row.id, *row.heard) : "several";
  }
  Parameter brief = row.parameter;
  brief.unit = row.id == LaneId::density ? "/s" : brief.unit;
  return shown_range(brief, all);
}

void lane_menu(Context& context, const LaneRow& row, const std::string& name, Box anchor) {
  Popup menu{name, anchor, 230};
  if (!menu) {
    return;
  }
  const bool several = row.lane->steps.size() > 1;
  lock_item(context, menu, name + "/locked");
  if (menu.item("earlier", {.label = "Shift left", .icon = icon::left, .enabled = several})) {
    context.edit_lane("Shift steps", [](Lane& lane) {
      std::rotate(lane.steps.begin(), lane.steps.begin() + 1, lane.steps.end());
    });
  }
  if (menu.item("later", {.label = "Shift right", .icon = icon::right, .enabled = several})) {
    context.edit_lane("Shift steps", [](Lane& lane) {
      std::rotate(lane.steps.begin(), lane.steps.end() - 1, lane.steps.end());
    });
  }
  if (menu.item("fill",
                {.label = "Copy this step to all", .icon = icon::copy, .enabled = several})) {
    context.edit_lane("Fill lane", [&](Lane& lane) {
      const Step step = lane.steps[std::min<std::size_t>(context.view.step, lane.steps.size() - 1)];
      std::fill(lane.steps.begin(), lane.steps.end(), step);
    });
  }
  menu.separator();
  if (menu.item("remove", {.label = "Remove lane", .icon = icon::trash})) {
    context.edit_stream("Remove lane", [&](Stream& stream) { stream.lanes[row.id].reset(); });
  }
}

void draw_title(Context& context, const LaneRow& row, const std::string& name, Box box) {
  View& view = context.view;
  const bool selected = view.lane == row.id;
  const Press result = press(name, box, row.parameter.help);
  if (result.clicked || result.context) {
    view.step = selected ? view.step : 0;
    view.lane = row.id;
    view.page = Page::step;
  }
  if (result.context || (result.clicked && selected && !view.compact)) {
    open_popup(name);
  } else if (result.clicked) {
    view.inspect(Page::step);
  }
  std::string label(row.parameter.label);
  if (row.lane->locked) {
    label.append(" ").append(icon::lock);
  }
  const TextStyle style{selected ? Face::strong : Face::body,
                        result.hovered ? colour::accent : colour::text};
  Box words = box;
  if (box.height < 30) {
    text(words.cut_left(text_width(label, Face::strong), size::gap), label, style);
  } else {
    words = words.centred(words.width, 32);
    text(words.cut_top(17), label, style);
  }
  text(words, summary(context.patch(), row), caption());
  lane_menu(context, row, name, box);
}

void draw_length(Context& context, const LaneRow& row, const std::string& name, Box box) {
  const int count = static_cast<int>(row.lane->steps.size());
  const float side = std::round(box.width * 0.35F);
  int wanted = count;
  if (button(name + "/shorter", box.cut_left(side),
             {.label = "−", .help = "One step fewer", .look = Look::quiet, .enabled = count > 1})) {
    --wanted;
  }
  if (button(name + "/longer", box.cut_right(side),
             {.label = "+",
              .help = "One step more",
              .look = Look::quiet,
              .enabled = count < limits::steps})) {
    ++wanted;
  }
  text(box, std::to_string(count), caption(Align::centre));
  if (wanted != count) {
    context.view.lane = row.id;
    context.edit_lane("Lane length", [&](Lane& lane) { resize_lane(lane, wanted); });
  }
}

void draw_lane(Context& context, const LaneRow& row, Column& column, float height, StepDrag& drag) {
  const int rows = row.rows();
  const bool narrow = column.width() < narrow_width;
  Box box =
      column.row((height + 3) * static_cast<float>(rows) - 3 + (narrow ? 28 : 0), narrow ? 6 : 4);
  // The neighbours of what shows stay too, so that the keyboard can move on to them.
  if (!visible(box.inset(0, -height))) {
    return;
  }
  const std::string name = lane_address(context.view.stream, row.id);
  Box top = narrow ? box.cut_top(26, 2) : Box{};
  const Box length =
      narrow ? top.cut_right(96) : box.cut_right(58, 4).cut_top(height).centred(58, 24);
  draw_title(context, row, name, narrow ? top : box.cut_left(104, 4).cut_top(height));
  draw_steps(context, row, box, drag);
  draw_length(context, row, name, length);
}

void draw_add_lane(Context& context, const Stream& stream, Box box) {
  if (button("add-lane", box,
             {.label = "Add lane",
              .icon = icon::plus,
              .help = "Give another parameter steps of its own",
              .look = Look::quiet})) {
    open_popup("add-lane");
  }
  Popup menu{"add-lane", box, 240};
  for (const LaneId lane : all_lanes) {
    const Parameter& row = parameter(lane);
    if (menu && !stream.lanes[lane] &&
        menu.item(row.name, {.label = row.label, .help = row.help, .detail = row.unit})) {
      context.view.lane = lane;
      context.view.step = 0;
      context.view.page = Page::step;
      context.edit_lane("Add lane", [](Lane&) {});
    }
  }
}

void draw_no_lanes(Context& context, Box box) {
  Document& document = context.studio.document();
  const Box middle = box.centred(std::min(box.width - 24, 420.F), 70);
  text(Box(middle).cut_top(24),
       document.score() ? "A score is playing, and it has no lanes."
                        : "Add a stream to hear something.",
       {Face::body, colour::muted, Align::centre});
  if (document.can_close_score() &&
      button("close-score", Box(middle).cut_bottom(size::control).centred(160, size::control),
             {.label = "Back to the patch"})) {
    document.close_score();
  }
}

}  // namespace

void Lanes::draw_header(Context& context, const Stream& stream, Box box) {
  const std::uint64_t revision = context.studio.document().revision();
  if (period_revision_ != revision || period_stream_ != context.view.stream) {
    period_ = period_words(stream, context.patch().tempo);
    period_revision_ = revision;
    period_stream_ = context.view.stream;
  }
  heading(box.cut_left(46), "Lanes");
  draw_add_lane(context, stream, box.cut_right(92, size::gap));
  const std::string label = stream_label(context.patch(), context.view.stream);
  const Button look{.label = label, .help = "Choose the stream", .look = Look::quiet, .menu = true};
  const Box chooser = box.cut_left(std::min(button_width(look) - 8, 180.F), size::gap);
  if (button("lanes/stream", chooser, look)) {
    open_popup("lanes/stream");
  }
  if (Popup menu{"lanes/stream", chooser}) {
    for (int i = 0; i < static_cast<int>(context.patch().streams.size()); ++i) {
      if (menu.item(std::to_string(i), {.label = stream_label(context.patch(), i),
                                        .checked = i == context.view.stream})) {
        context.view.select_stream(context.patch(), i);
      }
    }
  }
  if (!context.view.compact || box.width > 280) {
    text(box, period_, caption(Align::right));
  }
}

void Lanes::draw(Context& context, Box box) {
  const Stream* stream = context.view.stream_in(context.patch());
  if (!stream || context.studio.document().score()) {
    draw_no_lanes(context, box);
    return;
  }
  box = box.inset(0, 6);
  draw_header(context, *stream, box.cut_top(28, 2).inset(size::padding, 0));
  const Patch& patch = context.patch();
  stream = context.view.stream_in(patch);

  const auto count = std::count_if(all_lanes.begin(), all_lanes.end(),
                                   [&](LaneId lane) { return stream->lanes[lane].has_value(); });
  const bool narrow = box.width - 2 * size::padding < narrow_width;
  const float fitting = std::floor((box.height - 6) / std::max(static_cast<float>(count), 1.F)) - 4;
  const float height = narrow ? 48 : std::clamp(fitting, 34.F, 64.F);
  const GrainEvent* latest = latest_grain(context);
  const Transport& transport = context.studio.transport();

  const GrainFeed& feed = context.studio.grains();
  const bool still = context.view.reduced_motion && !feed.previewing();
  choose_trace(context.piece_grains(), context.view.stream, feed.now(), still ? 0 : trace_seconds,
               most_traced, trace_);
  // A finger needs wider steps, so a narrow panel has fewer in a row while that holds every lane.
  const bool short_lanes = std::all_of(all_lanes.begin(), all_lanes.end(), [&](LaneId lane) {
    return !stream->lanes[lane] || stream->lanes[lane]->steps.size() <= 8;
  });

  Scroll column("lanes", box);
  column.space(2);
  for (const LaneId id : all_lanes) {
    if (!stream->lanes[id]) {
      continue;
    }
    LaneRow row{id, &*stream->lanes[id], lane_parameter(patch, id)};
    row.steps_in_row = narrow && short_lanes ? 8 : 16;
    row.trace = trace_;
    if (latest && transport.playing()) {
      row.playhead = transport.meters().steps[context.view.stream][id];
      row.heard = context.lane_value(*latest, id);
    }
    draw_lane(context, row, column, height, drag_);
  }
  if (count == 0) {
    paragraph(column, "Every lane of this stream is at its default. Add one to change it.");
  } else if (narrow && !period_.empty()) {
    text(column.row(24), "The pattern " + period_, caption(Align::centre));
  }
}

}  // namespace quern::ui
