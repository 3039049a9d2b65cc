#include "engine/sequence/playhead.h"

#include <bit>
#include <cmath>
#include <utility>

#include "engine/dsp/random.h"
#include "engine/patch/stream.h"
#include "engine/sequence/clock.h"

namespace quern {
namespace {

/// Where the permutation that `key` names puts `index`, among `count`. A Feistel network permutes
/// the next even power of two, and is applied again until the result is in range.
std::uint32_t permuted(std::uint32_t index, std::uint32_t count, std::uint64_t key) {
  const auto half = static_cast<int>(std::bit_width(count) + 1) / 2;
  const std::uint32_t mask = (1U << half) - 1;
  do {
    std::uint32_t left = index >> half;
    std::uint32_t right = index & mask;
    for (std::uint64_t round = 0; round < 6; ++round) {
      const auto mixed = static_cast<std::uint32_t>(random_bits(key, round << 32 | right)) & mask;
      left = std::exchange(right, left ^ mixed);
    }
    index = left << half | right;
  } while (index >= count);
  return index;
}

double shuffled_place(double slices_passed, double slices, std::uint64_t key) {
  const double whole = std::floor(image::hold(slices_passed, {-0x1p52, 0x1p52}) + instant);
  const double pass = std::floor(whole / slices);
  const double slice = image::hold(whole - pass * slices, {0, slices - 1});
  const std::uint32_t chosen =
      permuted(static_cast<std::uint32_t>(slice), static_cast<std::uint32_t>(slices),
               random_bits(key, static_cast<std::uint64_t>(static_cast<std::int64_t>(pass))));
  return (chosen + image::hold(slices_passed - whole, {0, 1})) / slices;
}

}  // namespace

double ordered_place(const image::Stream& stream, double passes, std::uint64_t trigger,
                     std::uint64_t salt) {
  const std::uint64_t key = stream.order_key + salt;
  const auto u = [&] { return unit_interval(random_bits(key, trigger)); };
  switch (stream.order) {
    case static_cast<std::uint32_t>(Order::semi_sequential):
      return passes + (2 * u() - 1) / stream.slices;
    case static_cast<std::uint32_t>(Order::shuffled):
      // A playhead at rest would stay in one slice, so then each trigger takes the next.
      return shuffled_place(
          stream.scan == 0 ? static_cast<double>(trigger) : passes * stream.slices, stream.slices,
          key);
    case static_cast<std::uint32_t>(Order::random):
      return std::floor(u() * stream.slices) / stream.slices;
    default:
      return passes;
  }
}

}  // namespace quern
