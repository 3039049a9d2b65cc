#include "app/ui/inspector/curve_editor.h"

#include <array>
#include <numeric>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/plots.h"
#include "app/ui/kit/popups.h"
#include "app/ui/labels.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"
#include "engine/sequence/distribution.h"

namespace quern::ui {
namespace {

constexpr int most_bins = 64;

bool is_stepped(const Draw& draw, int slices) {
  return draw.quantize > 0 && !draw.log &&
         (draw.range.high - draw.range.low) / draw.quantize < slices;
}

double value_at(const Draw& draw, int slices, double across) {
  const Range range = draw.range;
  if (is_stepped(draw, slices)) {
    return range.low + draw.quantize * std::min(std::floor(across * slices), slices - 1.0);
  }
  return round_to_digits(draw.log ? range.low * std::pow(range.high / range.low, across)
                                  : range.low + across * (range.high - range.low),
                         3);
}

void paint_histogram(Box plot, std::span<const float> counts, const Levels& levels) {
  const float total = std::accumulate(counts.begin(), counts.end(), 0.F);
  const float area =
      std::accumulate(levels.begin(), levels.end(), 0.F) / static_cast<float>(levels.size());
  // The bars get the curve's area, unless that would take them past the top.
  const float top = std::max(total / static_cast<float>(counts.size()) / std::max(area, 0.01F),
                             *std::max_element(counts.begin(), counts.end()));
  plot_bars(plot, counts, top, mixed(colour::well, colour::accent, 0.42F));
}

void paint_curve(Box plot, const Levels& levels, bool stepped) {
  const int last = static_cast<int>(levels.size()) - 1;
  const auto level = [&](double slice) {
    return levels[std::clamp(static_cast<int>(slice), 0, last)];
  };
  plot_line(
      plot,
      [&](double across) -> double {
        const double place = across * (last + 1);
        if (stepped) {
          return level(place);
        }
        const double left = std::floor(place - 0.5);
        return level(left) + (level(left + 1) - level(left)) * (place - 0.5 - left);
      },
      colour::drawn, 0.08F, 1.75F);
}

void paint_preview(Context& context, const Draw& draw, const Levels& levels, Box plot, ImVec2 at) {
  const int slices = static_cast<int>(levels.size());
  const float across = plot.across(at);
  const float total = std::accumulate(levels.begin(), levels.end(), 1e-9F);
  const float level =
      levels[std::min(static_cast<int>(across * static_cast<float>(slices)), slices - 1)];
  line(plot.at(across, 0), plot.at(across, 1), faded(colour::text, 0.3F));
  text(Box(plot).cut_top(14),
       lane_value_label(context.patch(), context.view.lane, value_at(draw, slices, across)) +
           " · " + print_fixed(100 * level / total, 1) + "%",
       {Face::small, colour::text, across < 0.5 ? Align::right : Align::left});
}

}  // namespace

Levels CurveEditor::shown_levels(Context& context, const Draw& draw) const {
  if (draw.keyframes.empty()) {
    return levels_of(draw.curve, slices_for(draw), draw.curve == written_ ? top_weight : 0);
  }
  Levels density(most_bins);
  draw_density(draw, context.timeline_seconds(), draw.range, density);
  const float highest = std::max(*std::max_element(density.begin(), density.end()), 1e-9F);
  for (float& level : density) {
    level *= 0.9F / highest;
  }
  return density;
}

void CurveEditor::use_tool(const Press& press, Box plot, Levels& levels) {
  const Point at{plot.across(press.at), plot.up(press.at)};
  const Point origin{plot.across(press.origin), plot.up(press.origin)};
  if (press.started || during_.size() != levels.size()) {
    before_ = during_ = levels;
    last_ = origin;
  }
  switch (tool_) {
    case Tool::draw:
      draw_line(during_, last_, at);
      break;
    case Tool::line:
      during_ = before_;
      draw_line(during_, origin, at);
      break;
    case Tool::move:
      // A sideways drag should not lift the empty slices by accident.
      during_ =
          moved(before_, at.x - origin.x, std::abs(at.y - origin.y) < 0.08 ? 0 : at.y - origin.y);
      break;
    case Tool::scale:
      during_ = scaled(before_, origin.x, std::exp2(4 * (at.x - origin.x)),
                       std::exp2(2 * (at.y - origin.y)));
      break;
  }
  last_ = at;
  levels = during_;
}

bool CurveEditor::commit(Context& context, const Levels& levels) {
  std::vector<double> weights = weights_of(levels);
  if (!weights.empty() && *std::max_element(weights.begin(), weights.end()) == 0) {
    return false;
  }
  written_ = std::move(weights);
  context.edit_lane("Curve",
                    [&](Lane& lane) { lane.steps[context.view.step].draw->curve = written_; });
  return true;
}

void CurveEditor::draw_tools(Context& context, const Levels& levels, Column& column) {
  static constexpr std::array<Option, 4> tools{
      {{"draw", "Draw", "Draw freehand"},
       {"line", "Line", "Draw straight lines"},
       {"move", "Move", "Drag the whole curve"},
       {"scale", "Scale", "Drag right to widen the curve, and up to raise it"}}};
  static constexpr std::array<Option, 7> shapes{{{"bell", "Bell"},
                                                 {"peak", "Sharp peak"},
                                                 {"rising", "Rising"},
                                                 {"falling", "Falling"},
                                                 {"ends", "Both ends"},
                                                 {"comb", "Comb"},
                                                 {"even", "Even"}}};
  const Box tool_row = column.row(28);
  for (int i = 0; i < int{tools.size()}; ++i) {
    const bool chosen = static_cast<int>(tool_) == i;
    if (button(
            "curve/" + std::string(tools[i].name), tool_row.column(i, tools.size()),
            {.label = tools[i].label, .help = tools[i].help, .on = chosen, .lit = colour::drawn})) {
      tool_ = static_cast<Tool>(i);
    }
  }
  const Box row = column.row(28, size::gap);
  if (button("curve/smooth", row.column(0, 3),
             {.label = "Smooth", .help = "Round the curve off"})) {
    commit(context, smoothed(levels));
  }
  if (button("curve/invert", row.column(1, 3), {.label = "Invert", .help = "Make peaks valleys"})) {
    commit(context, inverted(levels));
  }
  if (button("curve/shape", row.column(2, 3),
             {.label = "Shape", .help = "Start from a stock shape", .menu = true})) {
    open_popup("curve/shape");
  }
  if (const auto shape = option_menu("curve/shape", row.column(2, 3), shapes, -1)) {
    commit(context, shapes[*shape].name == "even" ? Levels{}
                                                  : stock_curve(static_cast<StockCurve>(*shape),
                                                                static_cast<int>(levels.size())));
  }
}

void CurveEditor::draw(Context& context, const Draw& draw, Column& column, float height) {
  Box title = column.row(20);
  heading(title, "Probability");
  const auto legend = [&](std::string_view words, Colour tint) {
    text(title.cut_right(text_width(words, Face::small), 5), words, caption());
    disc(title.cut_right(6, 10).centre(), 3, tint);
  };
  legend("heard", colour::accent);
  legend("curve", colour::drawn);

  const Box box = column.row(height, 2);
  const Box plot = box.inset(6);
  const bool editable = draw.keyframes.empty();
  Levels levels = shown_levels(context, draw);
  const Press touch = press("curve", box, {}, editable ? Grab::all : Grab::none);
  const bool at_work = touch.held && (touch.started || touch.dragging);
  if (editable && at_work) {
    use_tool(touch, plot, levels);
    if ((tool_ == Tool::draw || touch.dragging) && !commit(context, levels)) {
      show_tip(box, "A curve needs some weight, so the last one still plays");
    }
  }

  const int slices = static_cast<int>(levels.size());
  histogram_.follow(context, draw, std::min(slices, most_bins));
  fill(box, colour::well);
  paint_histogram(plot, histogram_.counts(), levels);
  paint_curve(plot, levels, is_stepped(draw, slices) && editable);
  if (touch.hovered || touch.held) {
    paint_preview(context, draw, levels, plot, touch.at);
  }
  const Box scale = column.row(18, 6);
  const auto label = [&](double value) {
    return lane_value_label(context.patch(), context.view.lane, value);
  };
  text(scale.column(0, 3), label(draw.range.low), caption());
  if (!is_stepped(draw, slices) || slices % 2 == 1) {
    text(scale.column(1, 3), label(value_at(draw, slices, 0.5)), caption(Align::centre));
  }
  text(scale.column(2, 3), label(draw.range.high), caption(Align::right));

  if (editable) {
    draw_tools(context, levels, column);
  } else if (button("curve/timeline", column.row(size::control, size::gap),
                    {.label = "Edit its keyframes in the timeline"})) {
    context.view.tab = Tab::timeline;
    context.view.area = Area::play;
  }
}

}  // namespace quern::ui
