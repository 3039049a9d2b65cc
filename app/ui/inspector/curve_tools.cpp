#include "app/ui/inspector/curve_tools.h"

#include <algorithm>
#include <cmath>

namespace quern::ui {
namespace {

constexpr int usual_slices = 32;
constexpr int most_slices = 64;

int size_of(const Levels& levels) { return static_cast<int>(levels.size()); }

int slice_at(const Levels& levels, double across) {
  return std::clamp(static_cast<int>(across * size_of(levels)), 0, size_of(levels) - 1);
}

/// Fills as many slices from a function of their middles.
template <typename Height>
Levels sampled(int slices, const Height& height) {
  Levels levels(static_cast<std::size_t>(slices));
  for (int i = 0; i < slices; ++i) {
    levels[i] = static_cast<float>(std::clamp<double>(height((i + 0.5) / slices), 0, 1));
  }
  return levels;
}

double level_at(const Levels& levels, double across) {
  return across < 0 || across >= 1 ? 0 : levels[slice_at(levels, across)];
}

}  // namespace

int slices_for(const Draw& draw) {
  if (draw.quantize > 0 && !draw.log) {
    const double values = std::floor((draw.range.high - draw.range.low) / draw.quantize + 1e-9) + 1;
    if (values <= most_slices) {
      return static_cast<int>(values);
    }
  }
  const int given = static_cast<int>(draw.curve.size());
  // A multiple of the curve's own slices leaves untouched parts exactly as they were.
  return given == 0 ? usual_slices : given * ((usual_slices + given - 1) / given);
}

Levels levels_of(std::span<const double> curve, int slices, double top) {
  if (curve.empty()) {
    return Levels(static_cast<std::size_t>(slices), 0.4F);
  }
  if (top <= 0) {
    top = *std::max_element(curve.begin(), curve.end()) / 0.9;
  }
  return sampled(slices, [&](double across) {
    return curve[static_cast<std::size_t>(across * static_cast<double>(curve.size()))] / top;
  });
}

std::vector<double> weights_of(const Levels& levels) {
  std::vector<double> weights;
  for (const float level : levels) {
    weights.push_back(std::round(level * top_weight));
  }
  return weights;
}

void draw_line(Levels& levels, Point from, Point to) {
  const int first = slice_at(levels, from.x);
  const int last = slice_at(levels, to.x);
  for (int i = std::min(first, last); i <= std::max(first, last); ++i) {
    const double along = first == last ? 1 : static_cast<double>(i - first) / (last - first);
    levels[i] = static_cast<float>(from.y + (to.y - from.y) * along);
  }
}

Levels moved(const Levels& levels, double across, double up) {
  return sampled(size_of(levels), [&](double at) { return level_at(levels, at - across) + up; });
}

Levels scaled(const Levels& levels, double centre, double wider, double taller) {
  return sampled(size_of(levels), [&](double at) {
    return level_at(levels, centre + (at - centre) / wider) * taller;
  });
}

Levels smoothed(const Levels& levels) {
  Levels result = levels;
  const int last = size_of(levels) - 1;
  for (int i = 0; i <= last; ++i) {
    result[i] = (levels[std::max(i - 1, 0)] + 2 * levels[i] + levels[std::min(i + 1, last)]) / 4;
  }
  return result;
}

Levels inverted(const Levels& levels) {
  const auto [low, high] = std::minmax_element(levels.begin(), levels.end());
  Levels result = levels;
  for (float& level : result) {
    level = *high + *low - level;
  }
  return result;
}

Levels stock_curve(StockCurve shape, int slices) {
  Levels levels = sampled(slices, [&](double at) -> double {
    switch (shape) {
      case StockCurve::bell:
        return std::exp(-std::pow((at - 0.5) * 4.2, 2));
      case StockCurve::peak:
        return std::exp(-std::abs(at - 0.5) * 14);
      case StockCurve::rising:
        return at * at;
      case StockCurve::falling:
        return (1 - at) * (1 - at);
      case StockCurve::ends:
        return std::pow(2 * at - 1, 4);
      case StockCurve::comb:
        break;
    }
    return static_cast<int>(at * slices) % 4 == 0 ? 1 : 0;
  });
  const float highest = *std::max_element(levels.begin(), levels.end());
  for (float& level : levels) {
    level = highest > 0 ? level / highest * 0.9F : 0.9F;
  }
  return levels;
}

}  // namespace quern::ui
