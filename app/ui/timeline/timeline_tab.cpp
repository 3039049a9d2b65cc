#include <array>
#include <string>

#include "app/document/keyframe_edits.h"
#include "app/ui/controls.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/panel.h"
#include "app/ui/timeline/evolution_editor.h"
#include "app/ui/timeline/stream_spans.h"
#include "engine/patch/address.h"

namespace quern::ui {
namespace {

constexpr double least_seconds_shown = 30;
constexpr float ruler_height = 20;
constexpr float narrow_width = 640;

constexpr std::array<Option, 4> tools{{
    {"value", "Value", "Click to add a value and drag to move it. Double-click removes it"},
    {"mask", "Mask", "Drag up or down to set the lowest and the highest value at that time"},
    {"paint", "Paint", "Paint where values are likely: the brighter, the more often"},
    {"erase", "Erase", "Rub out values, so that they are never drawn at that time"},
}};

bool evolves(const Step& step) { return step.draw && !step.draw->keyframes.empty(); }

bool evolves(const Lane& lane) {
  return std::any_of(lane.steps.begin(), lane.steps.end(),
                     [](const Step& s) { return evolves(s); });
}

/// An endless timeline shows a little more than has been placed on it.
double seconds_to_show(const Patch& patch) {
  if (patch.timeline.length > 0) {
    return patch.timeline.length;
  }
  double last = 0;
  for (const Stream& stream : patch.streams) {
    last = std::max(last, stream.start + stream.length);
    for (const auto& lane : stream.lanes.items) {
      for (std::size_t i = 0; lane && i < lane->steps.size(); ++i) {
        if (evolves(lane->steps[i])) {
          last = std::max(last, lane->steps[i].draw->keyframes.back().time);
        }
      }
    }
  }
  return least_seconds_shown * (std::floor(last / least_seconds_shown) + 1);
}

void timeline_settings(Context& context, Box row) {
  const bool endless = context.patch().timeline.length == 0;
  switch_button(context, "timeline/loop", row.cut_right(34),
                {.icon = icon::loop, .look = Look::quiet, .enabled = !endless});
  row.width -= 4;
  control(context, "timeline/length", row.cut_left(std::round(row.width * 0.54F), 4),
          {.field = {.label = "Length", .shown = endless ? "Endless" : ""}});
  control(context, "timeline/speed", row, {.field = {.label = "Speed"}});
}

void lane_choice(Context& context, const Stream& stream, Box box) {
  View& view = context.view;
  std::string label(parameter(view.lane).label);
  if (stream.lanes[view.lane] && stream.lanes[view.lane]->steps.size() > 1) {
    label += " · " + std::to_string(view.step + 1);
  }
  if (button("timeline/lane", box,
             {.label = label,
              .help = "The lane whose selected step is shown",
              .menu = true,
              .align = Align::left})) {
    open_popup("timeline/lane");
  }
  Popup menu{"timeline/lane", box};
  for (const bool in_use : {true, false}) {
    if (menu) {
      menu.section(in_use ? "In this stream" : "Other lanes");
    }
    for (const LaneId id : all_lanes) {
      const std::optional<Lane>& lane = stream.lanes[id];
      if (menu && lane.has_value() == in_use &&
          menu.item(parameter(id).name, {.label = parameter(id).label,
                                         .help = parameter(id).help,
                                         .detail = lane && evolves(*lane) ? "evolves" : "",
                                         .checked = id == view.lane})) {
        view.lane = id;
        view.step = 0;
      }
    }
  }
}

class TimelineTab : public Panel {
 public:
  void draw(Context& context, Box box) override {
    if (context.studio.document().score() != nullptr) {
      explain_score(context, box);
      return;
    }
    const Stream* stream = context.view.stream_in(context.patch());
    const bool narrow = box.width < narrow_width;
    Box row = box.cut_top(size::control, 4);
    timeline_settings(context, narrow ? row : row.cut_left(272, 16));
    if (stream == nullptr) {
      text(box, "Add a stream to place it in time.", caption(Align::centre));
      return;
    }
    row = narrow ? box.cut_top(size::control, 4) : row.cut_right(std::min(row.width, 400.F));
    if (const auto tool =
            segmented("timeline/tool", row.cut_right(232, 8), tools, static_cast<int>(tool_))) {
      tool_ = static_cast<TimelineTool>(*tool);
    }
    lane_choice(context, *stream, row);

    const Box details = box.cut_bottom(size::control, size::gap);
    draw_tracks(context, box, narrow);
    draw_details(context, details, narrow);
  }

 private:
  static void explain_score(Context& context, Box box) {
    Box middle = box.centred(std::min(box.width, 340.F), 64);
    text(middle.cut_top(22, 12), "A chart or a grain list keeps its own time.",
         {.colour = colour::muted, .align = Align::centre});
    if (button("timeline/score", middle.centred(160, size::control), {.label = "Show the score"})) {
      context.view.tab = Tab::score;
    }
  }

  void draw_tracks(Context& context, Box box, bool narrow) {
    // The scale holds still under a drag that moves the last thing on it.
    if (!ImGui::IsMouseDown(0) || context.patch().timeline.length > 0) {
      time_.set_whole({0, seconds_to_show(context.patch())});
    }
    Box labels = box.cut_left(narrow ? 56 : 76, size::gap);
    const Box ruler = box.cut_top(ruler_height);
    labels.cut_top(ruler_height);
    const auto streams = static_cast<float>(context.patch().streams.size());
    const float height = std::round(std::min(streams * 22 + 4, box.height * 0.3F));
    Box image = box;
    const Box spans = image.cut_top(height, 4);
    fill(spans, colour::well);
    fill(image, colour::well);
    draw_ruler(time_, ruler, image);

    const Press seek = press("timeline/ruler", ruler, "Click to play from here", Grab::sideways);
    zoom_by_wheel(time_, seek, ruler);
    if (seek.dragging && time_.zoomed()) {
      time_.shift(-seek.moved.x / ruler.width);
    } else if (seek.released && !(time_.zoomed() && !seek.clicked)) {
      context.studio.transport().seek(time_under(time_, ruler, seek.at) /
                                      context.patch().timeline.speed);
    }
    if (spans_.draw(context, labels.cut_top(height, 4).inset(0, 2), spans.inset(0, 2), time_)) {
      editor_.deselect();
    }
    editor_.draw(context, labels, image, time_, tool_);
    draw_playhead(time_, ruler, image.bottom(), context.timeline_seconds(),
                  context.studio.transport().playing());
  }

  /// The numbers of the selected keyframe, or else of the stream.
  void draw_details(Context& context, Box row, bool narrow) {
    const View& view = context.view;
    const auto field = [&](const std::string& address, std::string_view name,
                           std::string_view label, Box box, std::string_view shown = {}) {
      control(context, address, box, {.name = name, .field = {.label = label, .shown = shown}});
    };
    if (!narrow || !editor_.selected()) {
      zoom_buttons("timeline", row.cut_right(90, 4), time_, context.timeline_seconds());
    }
    row.width = std::min(row.width, 480.F);
    if (editor_.selected()) {
      const std::string key = step_address(view.stream, view.lane, view.step) + "/keyframes/" +
                              std::to_string(*editor_.selected());
      const Box remove = row.cut_right(30, 4);
      field(key + "/time", "timeline/keyframe/time", "At", row.column(0, 3));
      field(key + "/range/0", "timeline/keyframe/low", "Low", row.column(1, 3));
      field(key + "/range/1", "timeline/keyframe/high", "High", row.column(2, 3));
      if (button("timeline/keyframe/remove", remove,
                 {.icon = icon::trash, .help = "Remove this keyframe", .look = Look::quiet})) {
        editor_.remove_selected(context);
      }
      return;
    }
    const std::string stream = stream_address(view.stream);
    const Box clear = row.cut_right(narrow ? 30 : 132, 4);
    field(stream + "/start", "timeline/stream/start", "Starts", row.column(0, 2));
    field(stream + "/length", "timeline/stream/length", "Lasts", row.column(1, 2),
          view.stream_in(context.patch())->length == 0 ? "To end" : "");
    const Step* step = view.step_in(context.patch());
    if (button("timeline/clear", clear,
               {.label = narrow ? "" : "Clear keyframes",
                .icon = icon::trash,
                .help = "Keep this step as it is at its first keyframe",
                .look = Look::quiet,
                .enabled = step != nullptr && evolves(*step)})) {
      context.edit_lane("Clear keyframes", [&](Lane& lane) {
        lane.steps[view.step].draw->keyframes.resize(1);
        remove_keyframe(lane.steps[view.step], 0);
      });
    }
  }

  ZoomAxis time_;
  StreamSpans spans_;
  EvolutionEditor editor_;
  TimelineTool tool_ = TimelineTool::paint;
};

}  // namespace

std::unique_ptr<Panel> make_timeline_tab() { return std::make_unique<TimelineTab>(); }

}  // namespace quern::ui
