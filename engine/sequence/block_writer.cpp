#include "engine/sequence/block_writer.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern::image {
namespace {

std::vector<double> running_sums(const std::vector<double>& weights) {
  std::size_t used = weights.size();
  while (used > 0 && !(weights[used - 1] > 0)) {
    --used;
  }
  if (used == 0) {
    return {};
  }
  // Scaling by a power of two keeps whole weights exact, and keeps huge ones from overflowing.
  int exponent = 0;
  std::frexp(*std::max_element(weights.begin(), weights.end()), &exponent);
  std::vector<double> sums(used);
  double sum = 0;
  for (std::size_t k = 0; k < used; ++k) {
    sum += std::ldexp(weights[k], -exponent);
    sums[k] = sum;
  }
  return sums;
}

Spread write_spread(BlockWriter& block, Range range, const std::vector<double>& curve, bool log) {
  return {.low = range.low,
          .high = range.high,
          .octaves = log ? math::log2(range.high) - math::log2(range.low) : 0,
          .slices = static_cast<double>(curve.size()),
          .sums = block.add(running_sums(curve))};
}

Lcg reduced(const quern::Lcg& lcg) {
  const std::uint64_t m = std::max<std::uint64_t>(lcg.m, 2);
  return {static_cast<std::uint32_t>(lcg.a % m), static_cast<std::uint32_t>(lcg.c % m),
          static_cast<std::uint32_t>(m - 1), static_cast<std::uint32_t>(lcg.seed % m)};
}

}  // namespace

Step write_draw(BlockWriter& block, const Draw& draw) {
  const bool even = draw == Draw{.range = draw.range};
  Step step{.kind = even ? StepKind::even : StepKind::draw,
            .log = draw.log,
            .glide = draw.glide,
            .spread = write_spread(block, draw.range, draw.curve, draw.log),
            .quantize = draw.quantize,
            .clock_hz = draw.clock_hz};
  if (draw.quantize > 0) {
    step.levels = std::floor((draw.range.high - draw.range.low) / draw.quantize + 1e-9) + 1;
    if (!(step.levels < 0x1p60)) {
      step.quantize = 0;  // Finer than a double can tell.
    }
  }
  if (draw.lcg) {
    step.lcg = reduced(*draw.lcg);
  }
  std::vector<Spread> keyframes;
  for (const Keyframe& keyframe : draw.keyframes) {
    keyframes.push_back(write_spread(block, keyframe.range, keyframe.curve, draw.log));
    keyframes.back().time = keyframe.time;
  }
  step.keyframes = block.add(keyframes);
  return step;
}

}  // namespace quern::image
