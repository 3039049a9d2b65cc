#include "engine/sequence/draw.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

using image::hold;
using image::Spread;

/// A place among `parts` equal slices of a range, from 0 to `parts`.
struct Share {
  double place;
  double parts;
};

Share through_curve(image::Block block, const Spread& spread, Fraction u) {
  const std::span<const double> sums = block[spread.sums];
  if (sums.empty()) {
    return {u.x, u.top};
  }
  const double target = u.x * sums.back() / u.top;
  // The first sum past the target, or else the last. A search that branched would mispredict at
  // every other turn.
  std::int32_t slice = 0;
  for (auto left = static_cast<std::int32_t>(sums.size()); left > 1; left -= left / 2) {
    slice += left / 2 & -static_cast<std::int32_t>(sums[slice + left / 2 - 1] <= target);
  }
  const double before = slice > 0 ? sums[slice - 1] : 0;
  // A slice's upper edge belongs to the next slice, whose weight may be 0.
  const double edge = slice + 1 == spread.slices ? 1 : 1 - 1e-9;
  return {slice + hold((target - before) / (sums[slice] - before), {0, edge}), spread.slices};
}

double in_range(const Spread& spread, Share share, bool log) {
  const double v = share.place / share.parts;
  if (v >= 1) {
    return spread.high;
  }
  return std::min(spread.high, log ? spread.low * math::exp2(v * spread.octaves)
                                   : spread.low + v * (spread.high - spread.low));
}

/// ⌊place·levels/parts⌋, which is exact for an LCG's whole numbers.
double level_of(Share share, double levels) {
  const double product = share.place * levels;
  if (product >= 0x1p52 && levels > 0 && levels < 0x1p32 && share.place < 0x1p32 &&
      share.parts >= 1 && share.parts < 0x1p32 && share.place == std::floor(share.place)) {
    const auto whole = [](double x) { return static_cast<std::uint64_t>(x); };
    const std::uint64_t level = whole(share.place) * whole(levels) / whole(share.parts);
    return static_cast<double>(level);
  }
  return std::floor(product / share.parts);
}

double steady_value(image::Block block, const image::Step& step, Fraction u) {
  const Spread& spread = step.spread;
  const Share share = through_curve(block, spread, u);
  if (!(step.quantize > 0)) {
    return in_range(spread, share, step.log != 0);
  }
  const double level =
      step.log != 0 ? std::floor((in_range(spread, share, true) - spread.low) / step.quantize + 0.5)
                    : level_of(share, step.levels);
  return spread.low + step.quantize * std::min(level, step.levels - 1);
}

/// The keyframes on either side of a time.
struct Between {
  const Spread* from;
  const Spread* to;
  double share;
  bool log;

  [[nodiscard]] double mix(double first, double second) const {
    if (share == 0 || first == second) {
      return first;
    }
    return log ? first * math::pow(second / first, share) : first + share * (second - first);
  }
  [[nodiscard]] Range range() const { return {mix(from->low, to->low), mix(from->high, to->high)}; }
};

Between between_keyframes(image::Block block, const image::Step& step, double time) {
  const std::span<const Spread> keyframes = block[step.keyframes];
  const auto later = std::upper_bound(keyframes.begin(), keyframes.end(), time,
                                      [](double t, const Spread& key) { return t < key.time; });
  const Spread* from = &*(later == keyframes.begin() ? later : later - 1);
  const Spread* to = later == keyframes.end() ? from : &*later;
  return {from, to, from == to ? 0 : (time - from->time) / (to->time - from->time), step.log != 0};
}

/// The grid stays where the draw's own range puts it, and the moving limits choose among its
/// values.
double quantized_within(const image::Step& step, double value, Range limits) {
  const auto on_grid = [&](double x) { return (x - step.spread.low) / step.quantize; };
  const double first = std::ceil(on_grid(limits.low) - 1e-9);
  const double last = std::floor(on_grid(limits.high) + 1e-9);
  double level = std::floor(on_grid(value) + 0.5);
  if (first < last && step.log == 0) {
    const double share = (value - limits.low) / (limits.high - limits.low);
    level = first + std::floor(share * (last - first + 1) + 1e-11);
  }
  return step.spread.low + step.quantize * (first <= last ? hold(level, {first, last}) : level);
}

/// Mixing the two values for the same u interpolates the inverse cumulative functions.
double moving_value(image::Block block, const image::Step& step, Fraction u, double time) {
  const Between between = between_keyframes(block, step, time);
  const auto value_of = [&](const Spread& spread) {
    return in_range(spread, through_curve(block, spread, u), between.log);
  };
  const double value = between.mix(value_of(*between.from), value_of(*between.to));
  return step.quantize > 0 ? quantized_within(step, value, between.range()) : value;
}

}  // namespace

double drawn_value(image::Block block, const image::Step& step, Fraction u, double timeline_time) {
  return step.keyframes.count == 0 ? steady_value(block, step, u)
                                   : moving_value(block, step, u, timeline_time);
}

Range drawn_range(image::Block block, const image::Step& step, double timeline_time) {
  return step.keyframes.count == 0 ? Range{step.spread.low, step.spread.high}
                                   : between_keyframes(block, step, timeline_time).range();
}

}  // namespace quern
