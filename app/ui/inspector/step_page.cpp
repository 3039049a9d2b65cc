#include <array>

#include "app/ui/controls.h"
#include "app/ui/inspector/inspector.h"
#include "app/ui/kit/icons.h"
#include "app/ui/labels.h"
#include "app/ui/lanes/step_edits.h"
#include "engine/patch/address.h"

namespace quern::ui {
namespace {

void draw_title(Context& context, int steps, Box row) {
  View& view = context.view;
  if (steps > 1) {
    if (button("step/next", row.cut_right(26),
               {.icon = icon::right, .help = "The next step", .look = Look::quiet})) {
      view.step = (view.step + 1) % steps;
    }
    const std::string place =
        "step " + std::to_string(view.step + 1) + " of " + std::to_string(steps);
    text(row.cut_right(80), place, caption(Align::centre));
    if (button("step/previous", row.cut_right(26),
               {.icon = icon::left, .help = "The step before", .look = Look::quiet})) {
      view.step = (view.step + steps - 1) % steps;
    }
  }
  text(row, parameter(view.lane).label, {Face::title});
}

void choose_kind(Context& context, StepKind kind, Box row) {
  static constexpr std::array<Option, 3> kinds{
      {{"fixed", "Fixed", "The same number each time"},
       {"random", "Random", "A new value each time, which never repeats"},
       {"lcg", "LCG", "Values from a small generator, which repeat as a pattern"}}};
  if (const auto clicked = segmented("step", row, kinds, static_cast<int>(kind))) {
    const Parameter row_parameter = lane_parameter(context.patch(), context.view.lane);
    context.edit_lane("Kind of step", [&](Lane& lane) {
      set_kind(lane.steps[context.view.step], static_cast<StepKind>(*clicked), row_parameter);
    });
  }
}

void draw_number(Context& context, const std::string& address, double value, Column& column) {
  const LaneId lane = context.view.lane;
  const Box box = labelled_row(column, "Value");
  if (lane == LaneId::source) {
    source_choice(context, address, box, "step/value");
  } else {
    control(
        context, address, box,
        {.name = "step/value", .field = {.shown = lane_value_label(context.patch(), lane, value)}});
  }
  column.space(4);
  paragraph(column, std::string(parameter(lane).help) + ".");
}

void draw_range(Context& context, const Draw& draw, const std::string& address, Column& column) {
  const Box range = labelled_row(column, "Range");
  control(context, address + "/range/0", range.column(0, 2), {.field = {.colour = colour::drawn}});
  control(context, address + "/range/1", range.column(1, 2), {.field = {.colour = colour::drawn}});
  setting(context, column, address + "/quantize", "In steps of",
          {.field = {.shown = draw.quantize == 0 ? "Continuous" : "", .colour = colour::drawn}});
  if (draw.log || draw.range.low > 0) {
    setting(context, column, address + "/scale", "Spread");
  }
  setting(
      context, column, address + "/clock", "New value",
      {.field = {.shown = draw.clock_hz == 0 ? "For each grain" : "", .colour = colour::drawn}});
  if (draw.clock_hz > 0) {
    setting(context, column, address + "/glide");
  }
}

}  // namespace

void StepPage::draw(Context& context, Column& column, float room) {
  const View& view = context.view;
  const Lane* lane = view.lane_in(context.patch());
  draw_title(context, lane ? static_cast<int>(lane->steps.size()) : 1, column.row(26, 6));
  const Step* before = view.step_in(context.patch());
  choose_kind(context, before ? kind_of(*before) : StepKind::fixed,
              column.row(size::control, size::gap));

  const Step* step = view.step_in(context.patch());
  const std::string address = step_address(view.stream, view.lane, view.step);
  if (!step || !step->draw) {
    draw_number(context, address, step ? step->value : parameter(view.lane).default_value, column);
  } else {
    const Draw& draw = *step->draw;
    if (draw.lcg) {
      lcg_.draw(context, draw, address, column, std::round(std::clamp(room * 0.25F, 132.F, 240.F)));
    }
    curve_.draw(context, draw, column,
                std::round(std::clamp(room * (draw.lcg ? 0.17F : 0.26F), 96.F, 220.F)));
    draw_range(context, draw, address, column);
  }
  draw_lane_settings(context, column);
}

}  // namespace quern::ui
