#include <array>

#include "app/ui/controls.h"
#include "app/ui/inspector/inspector.h"
#include "app/ui/inspector/point_editor.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/values.h"
#include "engine/patch/address.h"
#include "engine/patch/scales.h"

namespace quern::ui {
namespace {

bool menu_button(std::string_view name, Box box, std::string_view label, std::string_view help) {
  return button(name, box, {.label = label, .help = help, .menu = true, .align = Align::left});
}

void draw_tuning(Context& context, const std::optional<Tuning>& tuning, const std::string& address,
                 Column& column) {
  const Box box = labelled_row(column, "Snap to");
  const std::string label = !tuning                 ? "Nothing"
                            : tuning->cents.empty() ? pretty(tuning->name)
                                                    : tuning->name;
  if (menu_button("snap", box, label, "Move each value to the nearest degree of a scale")) {
    open_popup("snap");
  }
  if (Popup menu{"snap", box}) {
    if (menu.item("none", {.label = "Nothing", .checked = !tuning})) {
      context.set(address + "/tuning", 0);
    }
    if (menu.item("file", {.label = "A Scala file…", .detail = ".scl"})) {
      context.studio.files().pick();
    }
    menu.separator();
    for (const std::string_view scale : scale_names()) {
      if (menu.item(scale, {.label = pretty(scale), .checked = tuning && tuning->name == scale})) {
        context.edit_lane("Snap to scale", [&](Lane& lane) {
          lane.tuning = Tuning{.name = std::string(scale), .root = tuning ? tuning->root : 0};
        });
      }
    }
  }
  setting(context, column, address + "/tuning/root");
}

void choose_leader(Context& context, const std::optional<Follow>& follow,
                   const std::string& address, Column& column) {
  const Box box = labelled_row(column, "Follows");
  const std::string_view label = !follow        ? "Nothing"
                                 : follow->lane ? parameter(*follow->lane).label
                                                : "An LFO";
  if (menu_button("follows", box, label, "Make this lane depend on an LFO or on another lane")) {
    open_popup("follows");
  }
  Popup menu{"follows", box};
  if (!menu) {
    return;
  }
  const auto lead = [&](std::optional<LaneId> leader) {
    context.try_edit("Follow", [&](Patch& patch) -> Status {
      QUERN_TRY(set_value(patch, address + "/follow", 1));
      Follow& made = *patch.streams[context.view.stream].lanes[context.view.lane]->follow;
      if (leader) {
        // The leader's usual range sways the lane as far as the LFO's would have.
        const Range from = parameter(*leader).usual;
        made.factor /= follow ? 1 : std::max(std::abs(from.low), std::abs(from.high));
        made.factor = snap_value({.allowed = {-1e12, 1e12}, .taper = Taper::log}, made.factor);
      }
      return set_value(patch, address + "/follow/lane", leader ? static_cast<int>(*leader) + 1 : 0);
    });
  };
  if (menu.item("none", {.label = "Nothing", .checked = !follow})) {
    context.set(address + "/follow", 0);
  }
  if (menu.item("lfo", {.label = "An LFO", .checked = follow && !follow->lane})) {
    lead(std::nullopt);
  }
  menu.separator();
  for (const LaneId lane : all_lanes) {
    if (lane != context.view.lane &&
        menu.item(name_of(lane),
                  {.label = parameter(lane).label, .checked = follow && follow->lane == lane})) {
      lead(lane);
    }
  }
}

void draw_mapping_points(Context& context, const Follow& follow, Column& column) {
  const Range own = parameter(context.view.lane).usual;
  const double reach = (own.high - own.low) / 2;
  Range across = follow.lane ? parameter(*follow.lane).usual : Range{-1, 1};
  Range up = follow.combine == Combine::replace ? own
             : follow.combine == Combine::add   ? Range{-reach, reach}
                                                : Range{0, 2};
  for (const Point& point : follow.points) {
    across = {std::min(across.low, point.x), std::max(across.high, point.x)};
    up = {std::min(up.low, point.y), std::max(up.high, point.y)};
  }
  if (const auto points =
          point_editor("follow/points", column.row(120), follow.points, across, up)) {
    context.edit_lane("Mapping", [&](Lane& lane) { lane.follow->points = *points; });
  }
}

void draw_follow(Context& context, const Follow& follow, const std::string& address,
                 Column& column) {
  if (!follow.lane) {
    setting(context, column, address + "/lfo/shape");
    setting(context, column, address + "/lfo/beats", "Sync",
            {.field = {.shown = follow.lfo.beats == 0 ? "Free" : ""}});
    if (follow.lfo.beats == 0) {
      setting(context, column, address + "/lfo/hz");
    }
    setting(context, column, address + "/lfo/phase");
  }
  setting(context, column, address + "/mapping");
  if (follow.mapping == Mapping::points) {
    draw_mapping_points(context, follow, column);
  }
  setting(context, column, address + "/factor");
  setting(context, column, address + "/shift");
  setting(context, column, address + "/combine");
}

}  // namespace

void draw_lane_settings(Context& context, Column& column) {
  static const Lane plain = fixed_lane(0);
  const View& view = context.view;
  const Lane* selected = view.lane_in(context.patch());
  const Lane& lane = selected ? *selected : plain;
  const std::string address = lane_address(view.stream, view.lane);
  section(column, "Whole lane");
  if (view.lane == LaneId::pitch || view.lane == LaneId::frequency || lane.tuning) {
    draw_tuning(context, lane.tuning, address, column);
  }
  choose_leader(context, lane.follow, address, column);
  if (lane.follow) {
    draw_follow(context, *lane.follow, address + "/follow", column);
  }
  setting(context, column, address + "/locked");
  column.space(4);
  if (selected && button("lane/remove", column.row(size::control),
                         {.label = "Remove lane",
                          .icon = icon::trash,
                          .help = "Go back to the default value",
                          .look = Look::quiet})) {
    context.edit_stream("Remove lane", [&](Stream& stream) { stream.lanes[view.lane].reset(); });
  }
}

}  // namespace quern::ui
