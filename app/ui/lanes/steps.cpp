#include "app/ui/controls.h"
#include "app/ui/kit/frame.h"
#include "app/ui/labels.h"
#include "app/ui/lanes/lanes.h"
#include "app/ui/lanes/step_edits.h"
#include "app/ui/values.h"
#include "engine/patch/address.h"

namespace quern::ui {
namespace {

constexpr float cell_radius = 3;

/// The sliders' places and scale.
struct Grid {
  const LaneRow& row;
  Box box;
  Range span;
  int rows = 1;
  int steps_in_row = 1;

  [[nodiscard]] Box cell(int step) const {
    return box.row(step / steps_in_row, rows, 3)
        .column(step % steps_in_row, steps_in_row, box.width < 420 ? 2 : 3);
  }
  [[nodiscard]] double travel(double value) const {
    return travel_of_value(row.parameter, span, value);
  }
  /// The part of a cell between two travels, and never too thin to see.
  [[nodiscard]] static Box band(Box cell, double low, double high, float least) {
    const float height = std::max(std::round(cell.height * static_cast<float>(high - low)), least);
    const float middle = cell.at(0, (low + high) / 2).y;
    return {cell.x, std::round(std::clamp(middle - height / 2, cell.y, cell.bottom() - height)),
            cell.width, height};
  }
};

void paint_number(const Grid& grid, Box cell, double value, bool playing) {
  const bool centred = grid.span.low < 0 && grid.span.high > 0 && grid.row.id != LaneId::gain;
  const double from = centred ? grid.travel(0) : 0;
  double to = grid.travel(value);
  Colour tint = colour::accent;
  if (grid.row.id == LaneId::source || grid.row.id == LaneId::envelope) {
    to = (value + 1) / (grid.span.high + 1);
    tint = grid.row.id == LaneId::source ? source_colour(static_cast<int>(value)) : tint;
  }
  fill(Grid::band(cell, std::min(from, to), std::max(from, to), 3),
       playing ? tint : mixed(colour::control, tint, 0.5F), cell_radius - 1);
}

void paint_draw(const Grid& grid, Box cell, const Draw& draw, bool playing) {
  const double low = grid.travel(draw.range.low);
  const double high = grid.travel(draw.range.high);
  fill(Grid::band(cell, low, high, 4),
       mixed(colour::control, colour::drawn, playing ? 0.45F : 0.28F), cell_radius - 1);
  const double mark = playing && grid.row.heard
                          ? std::clamp(grid.travel(*grid.row.heard), low, high)
                          : (low + high) / 2;
  fill(Grid::band(cell, mark, mark, 2), playing ? colour::text : colour::drawn, 0);
  if (cell.width >= 28 && cell.height >= 30 && (draw.lcg || !draw.keyframes.empty())) {
    const std::string_view kind = draw.lcg ? "lcg" : "keys";
    text((low + high) / 2 > 0.42 ? cell.cut_bottom(15) : cell.cut_top(15), kind,
         {Face::small, mixed(colour::drawn, colour::text, 0.35F), Align::centre});
  }
}

/// Sets the step under the pointer, and those that it has passed since the last frame.
void drag_numbers(Context& context, const Grid& grid, int start, const Press& press,
                  StepDrag& drag) {
  const bool fine = ImGui::GetIO().KeyShift;
  const Box cell = grid.cell(start);
  const int first = start - start % grid.steps_in_row;
  const int last =
      std::min(first + grid.steps_in_row, static_cast<int>(grid.row.lane->steps.size())) - 1;
  const int under = first + static_cast<int>(grid.box.across(press.at) * grid.steps_in_row);
  const int step = fine ? drag.step : std::min(under, last);
  const double travel = fine
                            ? std::clamp(drag.travel - press.moved.y / (cell.height * 10), 0.0, 1.0)
                            : cell.up(press.at);
  const double from = drag.travel;
  context.edit_lane(grid.row.parameter.label, [&](Lane& lane) {
    for (int i = std::min(step, drag.step); i <= std::max(step, drag.step); ++i) {
      const double along =
          step == drag.step ? 1 : static_cast<double>(i - drag.step) / (step - drag.step);
      if (i < static_cast<int>(lane.steps.size()) && !lane.steps[i].draw) {
        lane.steps[i].value =
            slider_value(grid.row.parameter, grid.span, from + (travel - from) * along, fine);
      }
    }
  });
  drag.step = context.view.step = step;
  drag.travel = travel;
  const double value = slider_value(grid.row.parameter, grid.span, travel, fine);
  show_tip(grid.cell(step), lane_value_label(context.patch(), grid.row.id, value));
}

void drag_draw(Context& context, const Grid& grid, int step, const Press& press, StepDrag& drag) {
  const Box cell = grid.cell(step);
  drag.travel -= press.moved.y / (cell.height * (ImGui::GetIO().KeyShift ? 20 : 2));
  const Range range = slid_range(grid.row.parameter, grid.span, drag.range, drag.travel);
  context.edit_lane(grid.row.parameter.label,
                    [&](Lane& lane) { lane.steps[step].draw->range = range; });
  show_tip(cell, shown_range(grid.row.parameter, range));
}

void handle_step(Context& context, const Grid& grid, int index, const std::string& address,
                 const Press& press, StepDrag& drag) {
  const Step& step = grid.row.lane->steps[index];
  const Parameter& parameter = grid.row.parameter;
  View& view = context.view;
  if (press.started || press.context || press.focused) {
    view.lane = grid.row.id;
    view.step = index;
    view.page = Page::step;
  }
  if (press.started) {
    drag = {.span = grid.span,
            .range = step.draw ? step.draw->range : Range{},
            .travel = step.draw                 ? 0
                      : ImGui::GetIO().KeyShift ? grid.travel(step.value)
                                                : grid.cell(index).up(press.at),
            .step = index,
            .lane = grid.row.id};
  }
  if (press.dragging && (press.moved.x != 0 || press.moved.y != 0 || !step.draw)) {
    if (!step.draw) {
      drag_numbers(context, grid, index, press, drag);
    } else if (step.draw->keyframes.empty()) {
      drag_draw(context, grid, index, press, drag);
    }
  }
  if (step.draw) {
    return;
  }
  if (press.double_clicked) {
    context.set(address, parameter.default_value);
  } else if (press.entered) {
    start_typing(address, format_value(parameter, step.value));
  } else if (const int way = arrow_keys(press, ImGuiKey_DownArrow, ImGuiKey_UpArrow)) {
    context.set(address, nudged(parameter, step.value, way, ImGui::GetIO().KeyShift));
  }
}

std::string step_help(const Patch& patch, const LaneRow& row, const Step& step) {
  return step.draw
             ? "Drawn from " + shown_range(row.parameter, step.draw->range)
             : lane_value_label(patch, row.id, step.value) + ". Drag up, down or along the lane";
}

bool is_traced(const LaneRow& row) {
  return !row.trace.empty() &&
         (row.lane->follow || std::any_of(row.lane->steps.begin(), row.lane->steps.end(),
                                          [](const Step& step) { return step.draw; }));
}

/// The values that the lane has given. They leave its steps, and drift to the right.
void paint_trace(const LaneRow& row, Box box) {
  Range seen{1e300, -1e300};
  for (const Mark& mark : row.trace) {
    seen = {std::min(seen.low, (*mark.grain)[row.id]), std::max(seen.high, (*mark.grain)[row.id])};
  }
  const Box plot = box.inset(6);
  const float radius = row.trace.size() > 48 ? 1.5F : 2.5F;
  for (const Mark& mark : row.trace) {
    const double value = (*mark.grain)[row.id];
    const float across = mark.age / static_cast<float>(trace_seconds);
    const double up = seen.low == seen.high ? 0.5 : travel_of_value(row.parameter, seen, value);
    dot(plot.at(across, up), radius,
        faded(row.id == LaneId::source ? source_colour(static_cast<int>(value)) : colour::drawn,
              0.85F - 0.7F * across));
  }
}

/// The empty places after the last step. A click on one lengthens the lane to there.
void draw_vacancies(Context& context, const Grid& grid, const std::string& lane_name) {
  const int count = static_cast<int>(grid.row.lane->steps.size());
  const int end = grid.rows * grid.steps_in_row;
  if (count == end) {
    return;
  }
  Box rest = grid.cell(count);
  rest.width = grid.box.right() - rest.x;
  const Press more = press(lane_name + "/extend", rest, "Click to lengthen the lane to here");
  const int under =
      std::max(end - grid.steps_in_row +
                   std::min(static_cast<int>(grid.box.across(more.at) * grid.steps_in_row),
                            grid.steps_in_row - 1),
               count);
  if (is_traced(grid.row) && rest.width > 120 && !more.hovered) {
    fill(rest, colour::vacant, cell_radius);
    paint_trace(grid.row, rest);
  } else {
    for (int i = count; i < end; ++i) {
      fill(grid.cell(i), more.hovered && i <= under ? colour::control : colour::vacant,
           cell_radius);
    }
  }
  if (more.clicked) {
    context.view.lane = grid.row.id;
    context.view.step = more.entered ? count : under;
    context.edit_lane("Lengthen lane",
                      [&](Lane& lane) { resize_lane(lane, context.view.step + 1); });
  }
}

}  // namespace

void draw_steps(Context& context, const LaneRow& row, Box box, StepDrag& drag) {
  const int count = static_cast<int>(row.lane->steps.size());
  if (!ImGui::IsMouseDown(0)) {
    drag.lane.reset();
  }
  const Grid grid{row, box, drag.lane == row.id ? drag.span : lane_span(row.parameter, *row.lane),
                  row.rows(), row.steps_in_row};
  const std::string lane_name = lane_address(context.view.stream, row.id);
  std::string address;
  std::optional<int> typed;
  for (int i = 0; i < count; ++i) {
    const Step& step = row.lane->steps[i];
    const Box cell = grid.cell(i);
    address.assign(lane_name).append("/steps/").append(std::to_string(i));
    if (is_typing(address)) {
      typed = i;
      continue;
    }
    const bool near = cell.contains(ImGui::GetMousePos()) && !ImGui::IsMouseDown(0);
    const Press result =
        press(address, cell, near ? step_help(context.patch(), row, step) : "", Grab::all);
    handle_step(context, grid, i, address, result, drag);
    fill(cell, result.hovered ? colour::hover : colour::control, cell_radius);
    if (step.draw) {
      paint_draw(grid, cell, *step.draw, row.playhead == i);
    } else {
      paint_number(grid, cell, step.value, row.playhead == i);
    }
    if (context.view.lane == row.id && context.view.step == i) {
      outline(cell.inset(-1), colour::text, cell_radius + 1, 1.5F);
    }
    control_menu(context, address, address, cell, result.context);
  }
  draw_vacancies(context, grid, lane_name);
  if (typed) {
    address = step_address(context.view.stream, row.id, *typed);
    Box field = grid.cell(*typed).centred(80, 28);
    field.x = std::clamp(field.x, box.x, box.right() - field.width);
    if (const auto value = typed_number(address, field, row.parameter)) {
      context.set(address, *value);
    }
  }
}

}  // namespace quern::ui
