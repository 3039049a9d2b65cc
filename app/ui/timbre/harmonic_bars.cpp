#include "app/ui/timbre/harmonic_bars.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "engine/base/numbers.h"

namespace quern::ui {
namespace {

constexpr int fewest_bars = 16;
/// Closer than this to the line, a bar is nothing, which is otherwise hard to hit.
constexpr float dead_points = 3;

/// A drag keeps the scale that it began with.
struct Scale {
  int count = fewest_bars;
  double top = 1;
} dragged;

Scale scale_for(const std::vector<double>& amplitudes, int most) {
  Scale scale;
  // Drawing the last bar makes room for more.
  while (scale.count <= static_cast<int>(amplitudes.size()) && scale.count < most) {
    scale.count *= 2;
  }
  scale.count = std::max(scale.count, static_cast<int>(amplitudes.size()));
  for (const double amplitude : amplitudes) {
    scale.top = std::max(scale.top, std::abs(amplitude));
  }
  return scale;
}

}  // namespace

std::optional<std::vector<double>> harmonic_bars(std::string_view name, Box box,
                                                 std::vector<double> amplitudes,
                                                 const HarmonicBars& style) {
  fill(box, colour::well);
  const Press pen = press(name, box, style.help, Grab::all);
  if (pen.started) {
    dragged = scale_for(amplitudes, style.most);
  }
  const Scale scale = pen.held ? dragged : scale_for(amplitudes, style.most);
  Box bars = box.inset(6);
  const Box numbers = bars.cut_bottom(12, 2);
  const float zero = style.negative ? bars.centre().y : bars.bottom();
  const float reach = zero - bars.y;
  const auto bar_at = [&](ImVec2 point) {
    return std::min(scale.count - 1,
                    static_cast<int>(bars.across(point) * static_cast<float>(scale.count)));
  };

  const std::vector<double> before = amplitudes;
  amplitudes.resize(std::max<std::size_t>(amplitudes.size(), scale.count));
  if (pen.held) {
    const float height = std::clamp(zero - pen.at.y, style.negative ? -reach : 0, reach);
    const double value =
        std::abs(height) < dead_points ? 0 : std::round(height / reach * scale.top * 100) / 100;
    // A quick stroke passes several bars in one frame.
    const int here = bar_at(pen.at);
    const int last = bar_at(pen.at - pen.moved);
    const int first = here == last ? here : last + (here > last ? 1 : -1);
    std::fill(amplitudes.begin() + std::min(here, first),
              amplitudes.begin() + std::max(here, first) + 1, value);
    show_tip(box, "Harmonic " + std::to_string(here + 1) + ": " + print_number(value));
  }

  fill({bars.x, std::round(zero), bars.width, 1}, colour::line, 0);
  const int labelled = scale.count / 8;
  for (int i = 0; i < scale.count; ++i) {
    const Box place = bars.column(i, scale.count, scale.count <= 32 ? 2 : 0);
    const auto height = static_cast<float>(amplitudes[i] / scale.top) * reach;
    const bool pointed = (pen.hovered || pen.held) && i == bar_at(pen.at);
    if (pointed) {
      fill(place, colour::vacant, 2);
    }
    const bool up = height > 0 || !style.negative;
    fill({place.x, up ? zero - std::abs(height) : zero, std::max(place.width, 1.F),
          std::abs(height)},
         faded(colour::accent, pointed ? 1 : 0.75F), 1);
    if (i % labelled == 0) {
      text({place.centre().x - 14, numbers.y, 28, numbers.height}, std::to_string(i + 1),
           {Face::small, colour::faint, Align::centre});
    }
  }

  while (amplitudes.size() > 1 && amplitudes.back() == 0) {
    amplitudes.pop_back();
  }
  return pen.held && amplitudes != before ? std::optional(std::move(amplitudes)) : std::nullopt;
}

void wave_harmonics(Context& context, std::string_view name, Box box, int source) {
  const auto drawn = harmonic_bars(name, box, context.patch().sources[source].harmonics,
                                   {.help = "Draw the level of each harmonic", .most = 64});
  // A wave keeps at least one harmonic.
  if (drawn && drawn->back() != 0) {
    context.edit("Harmonics", [&](Patch& patch) { patch.sources[source].harmonics = *drawn; });
  }
}

}  // namespace quern::ui
