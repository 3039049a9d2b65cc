#include "app/ui/timbre/spectrum_plot.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"
#include "engine/dsp/math.h"

namespace quern::ui {
namespace {

constexpr double top_db = 12;
constexpr double bottom_db = -72;

double height_of(double amplitude) {
  return std::clamp((math::gain_to_db(amplitude) - bottom_db) / (top_db - bottom_db), 0.0, 1.0);
}

/// It moves in octaves, so that the picture keeps still during a drag.
double span_hz(const ToneStudy& study, double rate) {
  const auto last = std::find_if(study.spectrum.rbegin(), study.spectrum.rend(),
                                 [](float amplitude) { return amplitude > 0.001F; });
  const double highest = rate / 2 * static_cast<double>(study.spectrum.rend() - last) /
                         static_cast<double>(std::max<std::size_t>(study.spectrum.size(), 1));
  double span = 1000;
  while (span < 1.1 * highest) {
    span *= 2;
  }
  return std::min(span, rate / 2);
}

void paint_grid(Box plot, Box ruler, double span) {
  for (const int db : {0, -24, -48}) {
    const float y = std::round(plot.at(0, height_of(math::db_to_gain(db))).y);
    fill({plot.x, y, plot.width, 1}, colour::grid, 0);
    text({plot.x, y - 14, plot.width, 14}, shown_value(parameter(LaneId::gain), db),
         {Face::small, colour::faint, Align::right});
  }
  for (int quarter = 0; quarter < 4; ++quarter) {
    const float x = std::round(plot.at(quarter / 4.0, 0).x);
    fill({x, plot.y, 1, plot.height + 4}, colour::grid, 0);
    text({x + 3, ruler.y, plot.width / 4, ruler.height},
         shown_value(parameter(LaneId::frequency), round_to_digits(span * quarter / 4, 3)),
         {Face::small, colour::faint});
  }
}

void paint_measured(Box plot, const std::vector<float>& spectrum, double share) {
  const int columns = static_cast<int>(plot.width);
  const double bins = share * static_cast<double>(spectrum.size() - 1);
  for (int x = 0; x < columns; ++x) {
    // One point to each side, so that a line does not hide its own peak.
    const auto from = static_cast<std::ptrdiff_t>(bins * std::max(0, x - 1) / columns);
    const auto to = static_cast<std::ptrdiff_t>(bins * std::min(columns, x + 2) / columns) + 1;
    const float peak = *std::max_element(spectrum.begin() + from, spectrum.begin() + to);
    const float y = plot.at(0, height_of(peak)).y;
    fill({plot.x + static_cast<float>(x), y, 1, plot.bottom() - y}, faded(colour::drawn, 0.55F), 0);
  }
}

}  // namespace

void spectrum_plot(Box box, const ToneStudy& study, double rate) {
  fill(box, colour::well);
  const Press pointer = press("timbre/spectrum", box);
  if (!visible(box)) {
    return;
  }
  Box plot = box.inset(8, 4);
  const Box ruler = plot.cut_bottom(16);
  const double span = span_hz(study, rate);
  paint_grid(plot, ruler, span);
  if (!study.spectrum.empty()) {
    paint_measured(plot, study.spectrum, span / (rate / 2));
  }

  // Only the strongest line at each point across can be seen.
  std::vector<const Line*> strongest(static_cast<std::size_t>(plot.width) + 1);
  for (const Line& line : study.lines) {
    const double across = folded_hz(line.frequency_hz, rate) / span;
    if (across <= 1 && height_of(line.amplitude) > 0) {
      const Line*& held = strongest[static_cast<std::size_t>(across * plot.width)];
      held = held == nullptr || line.amplitude > held->amplitude ? &line : held;
    }
  }
  const Line* nearest = nullptr;
  float nearest_distance = 8;
  for (const Line* line : strongest) {
    if (line == nullptr) {
      continue;
    }
    const ImVec2 tip =
        plot.at(folded_hz(line->frequency_hz, rate) / span, height_of(line->amplitude));
    const Colour ink = line->frequency_hz > rate / 2 ? colour::danger : colour::accent;
    fill({tip.x - 0.5F, tip.y, 1, plot.bottom() - tip.y}, faded(ink, 0.6F), 0);
    disc(tip, 2, ink);
    if (const float distance = std::abs(tip.x - pointer.at.x); distance < nearest_distance) {
      nearest = line;
      nearest_distance = distance;
    }
  }
  if (nearest != nullptr && (pointer.hovered || pointer.held)) {
    show_tip({pointer.at.x, box.y, 0, box.height}, print_fixed(nearest->frequency_hz, 1) +
                                                       " Hz, amplitude " +
                                                       print_fixed(nearest->amplitude, 4));
  }
}

}  // namespace quern::ui
