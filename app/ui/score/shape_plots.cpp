#include "app/ui/score/shape_plots.h"

#include "app/ui/kit/frame.h"
#include "app/ui/kit/plots.h"
#include "app/ui/values.h"
#include "engine/dsp/math.h"

namespace quern::ui {
namespace {

constexpr std::size_t cycle_points = 512;
constexpr std::size_t fewest_bars = 12;

/// Paints a plot's ground and title, and gives the room that is left.
Box card(std::string_view name, Box box, std::string_view title, std::string_view detail) {
  fill(box, colour::well);
  name_widget(name, box);
  box = box.inset(8, 4);
  const Box top = box.cut_top(18, 2);
  heading(top, title);
  text(top, detail, {Face::small, colour::faint, Align::right});
  box.cut_bottom(4);
  return box;
}

std::vector<float> cycle_of(const std::vector<double>& harmonics) {
  std::vector<float> cycle(cycle_points + 1);
  float peak = 1e-9F;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    for (std::size_t k = 0; k < harmonics.size(); ++k) {
      if (harmonics[k] != 0) {
        cycle[i] += static_cast<float>(
            harmonics[k] * math::sin_turns(static_cast<double>((k + 1) * i) / cycle_points));
      }
    }
    peak = std::max(peak, std::abs(cycle[i]));
  }
  for (float& sample : cycle) {
    sample /= peak;
  }
  return cycle;
}

}  // namespace

void plot_chart_envelope(Box box, const Envelope& envelope) {
  const bool drawn = envelope.shape.kind == EnvelopeKind::points;
  box = card("score/frm", box, "FRM",
             drawn ? counted(static_cast<double>(envelope.points.size()), "point") : "Hann bell");
  const bool signed_heights = std::any_of(envelope.points.begin(), envelope.points.end(),
                                          [](Point point) { return point.y < 0; });
  const auto up = [&](double y) { return signed_heights ? (y + 1) / 2 : y; };
  line(box.at(0, up(0)), box.at(1, up(0)), colour::grid);
  plot_line(
      box, [&](double t) { return up(envelope_at(view(envelope), t, 100)); }, colour::accent,
      signed_heights ? 0 : 0.16F);
  for (std::size_t i = 0; envelope.points.size() <= 24 && i < envelope.points.size(); ++i) {
    disc(box.at(envelope.points[i].x, up(envelope.points[i].y)), 2.5F, colour::accent);
  }
}

void ChartWavePlot::draw(Box box, const Source& source) {
  const std::vector<double> harmonics =
      source.harmonics.empty() ? std::vector{1.0} : source.harmonics;
  if (harmonics != harmonics_) {
    harmonics_ = harmonics;
    cycle_ = cycle_of(harmonics);
  }
  std::vector<float> bars(std::max(harmonics.size(), fewest_bars));
  std::transform(harmonics.begin(), harmonics.end(), bars.begin(),
                 [](double amplitude) { return static_cast<float>(std::abs(amplitude)); });
  const auto heard = std::count_if(bars.begin(), bars.end(), [](float bar) { return bar > 0; });
  box = card("score/esp", box, "ESP",
             source.harmonics.empty() ? "Sine" : counted(static_cast<double>(heard), "harmonic"));
  plot_bars(box, bars, 1, faded(colour::drawn, 0.14F));
  line(box.at(0, 0.5), box.at(1, 0.5), colour::grid);
  plot_line(
      box, [&](double t) { return (cycle_[std::lround(t * cycle_points)] + 1) / 2; },
      colour::drawn);
}

}  // namespace quern::ui
