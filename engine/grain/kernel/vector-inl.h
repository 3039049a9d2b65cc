// Vector types and elementary functions. Highway includes each -inl.h once for every target.
#if defined(QUERN_KERNEL_VECTOR) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_VECTOR
#undef QUERN_KERNEL_VECTOR
#else
#define QUERN_KERNEL_VECTOR
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "engine/grain/head.h"
#include "engine/grain/kernel/kernel.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, widest_vector>;
using Ints = hn::RebindToSigned<Floats>;
using Words = hn::RebindToUnsigned<Floats>;
using V = hn::Vec<Floats>;
inline constexpr Floats floats;
inline constexpr Ints ints;
inline constexpr Words words;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(floats));

/// For work that goes four at a time on every target.
using Quad = hn::FixedTag<float, 4>;
using Q = hn::Vec<Quad>;
inline constexpr Quad quad;

HWY_INLINE V all(double value) { return hn::Set(floats, static_cast<float>(value)); }
HWY_INLINE V load(const float* from) { return hn::Load(floats, from); }
HWY_INLINE void store(V value, float* to) { hn::Store(value, floats, to); }

// Min and Max treat zeros and NaN differently from target to target. These do not.
HWY_INLINE V lesser(V a, V b) { return hn::IfThenElse(b < a, b, a); }
HWY_INLINE V greater(V a, V b) { return hn::IfThenElse(a < b, b, a); }

/// Clears what the last vector of a run holds past its end, which differs from target to target.
HWY_INLINE void trim(float* row, int count) { hn::StoreU(hn::Zero(floats), floats, row + count); }

/// row[n] = function(n), for a run of `count` frames.
template <typename Function>
HWY_INLINE void generate(float* row, int count, Function function) {
  V n = hn::Iota(floats, 0);
  const V stride = all(lanes);
  for (int i = 0; i < count; i += lanes) {
    store(function(n), row + i);
    n = n + stride;
  }
}

/// row[n] = function(row[n], other[n]).
template <typename Function>
HWY_INLINE void combine(float* row, const float* other, int count, Function function) {
  for (int i = 0; i < count; i += lanes) {
    store(function(load(row + i), load(other + i)), row + i);
  }
}

HWY_INLINE void multiply(float* row, const float* other, int count) {
  combine(row, other, count, [](V a, V b) HWY_ATTR { return a * b; });
}

/// A straight line over a run's frames.
struct Line {
  V base;
  V slope;

  HWY_INLINE Line(double at_zero, double per_frame) : base(all(at_zero)), slope(all(per_frame)) {}
  HWY_INLINE V operator()(V n) const { return base + slope * n; }
};

/// Adding this rounds a float under 2^22 to a whole number, which its low bits then hold.
inline constexpr double rounder = 0x1.8p23;

/// x less the nearest whole number.
HWY_INLINE V centred(V x) { return x - ((x + all(rounder)) - all(rounder)); }

/// sin(2π·x) for x within ±½, to 3e−7. The factors make it exactly 0 at 0 and at both ends.
HWY_INLINE V sine(V x) {
  const V s = x * x;
  const V series = (all(25.1327304) + s * all(-64.8346811)) +
                   (s * s) * ((all(67.0438983) + s * all(-38.1231987)) + (s * s) * all(12.2333056));
  return (x * (all(0.25) - s)) * series;
}

/// 2^x for x up to 0, to 2e−7. It levels out at 2^−60, far from denormal numbers.
HWY_INLINE V exp2(V x) {
  x = greater(x, all(-60));
  const V shifted = x + all(rounder);
  const V f = x - (shifted - all(rounder));
  const V s = f * f;
  const V series =
      (all(1) + f * all(0.693146978)) + s * ((all(0.24022242) + f * all(0.0555073377)) +
                                             s * (all(0.00967152039) + f * all(0.00132647461)));
  return hn::BitCast(floats,
                     hn::BitCast(words, series) + hn::ShiftLeft<23>(hn::BitCast(words, shifted)));
}

/// The top 32 bits of a wave's position or step.
HWY_INLINE std::uint32_t coarse(std::int64_t cycles) {
  return static_cast<std::uint32_t>((static_cast<std::uint64_t>(cycles) + (1U << 31)) >> 32);
}

/// Counts through `first`, `first + step`, … a vector at a time, wrapping at 2^32.
template <typename Tag>
struct Counter {
  hn::Vec<Tag> value;
  hn::Vec<Tag> stride;

  HWY_INLINE Counter(std::uint32_t first, std::uint32_t step)
      : value(hn::Set(Tag(), first) + hn::Iota(Tag(), 0) * hn::Set(Tag(), step)),
        stride(hn::Set(Tag(), step * static_cast<std::uint32_t>(hn::MaxLanes(Tag())))) {}

  HWY_INLINE hn::Vec<Tag> next() {
    const auto now = value;
    value = value + stride;
    return now;
  }
};

/// A phase in 2^−32 cycles, as cycles within ±½.
HWY_INLINE V cycles(hn::Vec<Words> phase) {
  return hn::ConvertTo(floats, hn::BitCast(ints, phase)) * all(0x1p-32);
}

/// row[n] = finish(sin(2π·(phase + n·step))). Two strides come from the series, and the rest from
/// the recurrence, whose error stays near −110 dB over a quantum. It writes whole strides.
template <typename Finish>
HWY_INLINE void sinusoid(float* row, int count, std::uint32_t phase, std::uint32_t step,
                         float recurrence, Finish finish) {
  constexpr int parts = sinusoid_stride / lanes;
  Counter<Words> counter(phase, step);
  V older[parts];
  V newer[parts];
  const auto seed = [&](V* values, float* to) HWY_ATTR {
    HWY_UNROLL(4)
    for (int part = 0; part < parts; ++part) {
      values[part] = sine(cycles(counter.next()));
      store(finish(values[part]), to + part * lanes);
    }
  };
  seed(older, row);
  seed(newer, row + sinusoid_stride);
  const V c = hn::Set(floats, recurrence);
  const auto extend = [&](V* replaced, const V* last, float* to) HWY_ATTR {
    HWY_UNROLL(4)
    for (int part = 0; part < parts; ++part) {
      replaced[part] = c * last[part] - replaced[part];
      store(finish(replaced[part]), to + part * lanes);
    }
  };
  for (int i = 2 * sinusoid_stride; i < count; i += 2 * sinusoid_stride) {
    extend(older, newer, row + i);
    extend(newer, older, row + i + sinusoid_stride);
  }
}

/// Turns four rows of four into four columns.
HWY_INLINE void transpose(Q& a, Q& b, Q& c, Q& d) {
  const hn::Repartition<std::uint64_t, Quad> pairs;
  const auto ab_low = hn::BitCast(pairs, hn::InterleaveLower(quad, a, b));
  const auto ab_high = hn::BitCast(pairs, hn::InterleaveUpper(quad, a, b));
  const auto cd_low = hn::BitCast(pairs, hn::InterleaveLower(quad, c, d));
  const auto cd_high = hn::BitCast(pairs, hn::InterleaveUpper(quad, c, d));
  a = hn::BitCast(quad, hn::InterleaveLower(pairs, ab_low, cd_low));
  b = hn::BitCast(quad, hn::InterleaveUpper(pairs, ab_low, cd_low));
  c = hn::BitCast(quad, hn::InterleaveLower(pairs, ab_high, cd_high));
  d = hn::BitCast(quad, hn::InterleaveUpper(pairs, ab_high, cd_high));
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
