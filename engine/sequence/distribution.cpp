#include "engine/sequence/distribution.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"
#include "engine/sequence/block_writer.h"
#include "engine/sequence/draw.h"
#include "engine/sequence/lcg.h"

namespace quern {
namespace {

/// A draw compiled as it is at one time, which takes only the keyframes on either side.
class DrawAt {
 public:
  DrawAt(const Draw& draw, double time) : time_(time) {
    Draw near{.range = draw.range, .curve = draw.curve, .quantize = draw.quantize, .log = draw.log};
    const std::vector<Keyframe>& keys = draw.keyframes;
    const auto later = std::find_if(keys.begin(), keys.end(),
                                    [&](const Keyframe& key) { return time < key.time; });
    near.keyframes.assign(later == keys.begin() ? later : later - 1,
                          later == keys.end() ? later : later + 1);
    step_ = image::write_draw(writer_, near);
    block_ = image::Block(writer_.bytes().data());
  }

  void stop_quantizing() { step_.quantize = 0; }
  [[nodiscard]] double value(Fraction u) const { return drawn_value(block_, step_, u, time_); }
  [[nodiscard]] Range range() const { return drawn_range(block_, step_, time_); }

 private:
  image::BlockWriter writer_{8};
  image::Block block_;
  image::Step step_;
  double time_;
};

}  // namespace

double draw_value(const Draw& draw, double u, double time) {
  return DrawAt(draw, time).value({image::hold(u, {0, 1}), 1});
}

std::vector<double> lcg_draw_values(const Draw& draw, std::size_t count, double time) {
  std::vector<double> values;
  if (draw.lcg) {
    const DrawAt at(draw, time);
    for (const std::uint64_t x : lcg_values(*draw.lcg, count)) {
      values.push_back(at.value({static_cast<double>(x), static_cast<double>(draw.lcg->m - 1)}));
    }
  }
  return values;
}

void draw_density(const Draw& draw, double time, Range view, std::span<float> bins) {
  std::fill(bins.begin(), bins.end(), 0.0F);
  if (bins.empty()) {
    return;
  }
  DrawAt at(draw, time);
  at.stop_quantizing();
  const bool log = draw.log && view.low > 0;
  const auto along = [&](double value) { return log ? math::log2(value) : value; };
  const auto count = static_cast<double>(bins.size());
  const double bottom = along(view.low);
  const double height = along(view.high) - bottom;
  const auto place = [&](double u) {
    return height > 0 ? (along(at.value({u, 1})) - bottom) / height * count : count / 2;
  };

  // Each of many equally likely pieces spreads its probability over the bins that it spans.
  const int pieces = 8 * static_cast<int>(bins.size());
  const double inset = 1e-6 / pieces;
  for (int piece = 0; piece < pieces; ++piece) {
    const double from = place(static_cast<double>(piece) / pieces + inset);
    const double to = place(static_cast<double>(piece + 1) / pieces - inset);
    if (!(to >= 0 && from <= count)) {
      continue;
    }
    const auto first = static_cast<std::size_t>(image::hold(from, {0, count - 1}));
    const auto last = static_cast<std::size_t>(image::hold(to, {0, count - 1}));
    for (std::size_t bin = first; bin <= last; ++bin) {
      const auto edge = static_cast<double>(bin);
      const double overlap = std::min(to, edge + 1) - std::max(from, edge);
      bins[bin] += static_cast<float>((to > from ? overlap / (to - from) : 1) / pieces);
    }
  }
}

Range draw_range(const Draw& draw, double time) { return DrawAt(draw, time).range(); }

}  // namespace quern
