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

/// A constant for use inside a loop. V8 builds a vector constant anew at every use, with three
/// instructions. One that it cannot see through stays in a register.
template <typename Tag = Floats>
HWY_INLINE hn::Vec<Tag> held(double value) {
  auto number = static_cast<float>(value);
#if HWY_ARCH_WASM
  const volatile float hidden = number;
  number = hidden;
  // Clang 14 can fuse a load with the splat that follows, and then move it past later stores.
  asm("" : "+r"(number));
#endif
  return hn::Set(Tag(), number);
}

HWY_INLINE V load(const float* from) { return hn::Load(floats, from); }
HWY_INLINE void store(V value, float* to) { hn::Store(value, floats, to); }

// Min and Max treat zeros and NaN differently from target to target. These do not.
HWY_INLINE V lesser(V a, V b) { return hn::IfThenElse(b < a, b, a); }
HWY_INLINE V greater(V a, V b) { return hn::IfThenElse(a < b, b, a); }

/// Clears what the last vector of a run holds past its end, which differs from target to target.
HWY_INLINE void trim(float* row, int count) { hn::StoreU(hn::Zero(floats), floats, row + count); }

/// row[n] = function(row[n], n), for a run of `count` frames.
template <typename Function>
HWY_INLINE void transform_in_time(float* row, int count, Function function) {
  V n = hn::Iota(floats, 0);
  const V stride = held(lanes);
  for (int i = 0; i < count; i += lanes) {
    store(function(load(row + i), n), row + i);
    n = n + stride;
  }
}

/// row[n] = function(n).
template <typename Function>
HWY_INLINE void generate(float* row, int count, Function function) {
  transform_in_time(row, count, [&](V, V n) HWY_ATTR { return function(n); });
}

/// row[n] = function(row[n]).
template <typename Function>
HWY_INLINE void transform(float* row, int count, Function function) {
  for (int i = 0; i < count; i += lanes) {
    store(function(load(row + i)), row + i);
  }
}

/// row[n] = function(row[n], other[n]).
template <typename Function>
HWY_INLINE void combine(float* row, const float* other, int count, Function function) {
  for (int i = 0; i < count; i += lanes) {
    store(function(load(row + i), load(other + i)), row + i);
  }
}

HWY_INLINE void add(float* row, const float* other, int count) {
  combine(row, other, count, [](V a, V b) HWY_ATTR { return a + b; });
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

// Functions with constants are objects, made before a loop. Their constructors are written out
// because an implicit one is not compiled for the target.

/// x less the nearest whole number, for x under 2^22.
struct Centred {
  /// Adding this rounds to a whole number, which the sum's low bits then hold.
  V rounder = held(0x1.8p23);

  HWY_INLINE Centred() {}
  HWY_INLINE V operator()(V x) const { return x - ((x + rounder) - rounder); }
};

/// sin(2π·x) for x within ±½, to 3e−7. The factors make it exactly 0 at 0 and at both ends.
struct Sine {
  V quarter = held(0.25);
  V c[5] = {held(25.1327304), held(-64.8346811), held(67.0438983), held(-38.1231987),
            held(12.2333056)};

  HWY_INLINE Sine() {}
  HWY_INLINE V operator()(V x) const {
    const V s = x * x;
    const V q = s * s;
    return (x * (quarter - s)) * ((c[0] + s * c[1]) + q * ((c[2] + s * c[3]) + q * c[4]));
  }
};

/// 2^x for x up to 0, to 2e−7. It levels out at 2^−60, far from denormal numbers.
struct Exp2 {
  Centred centred;
  V lowest = held(-60);
  V c[6] = {held(1),
            held(0.693146978),
            held(0.24022242),
            held(0.0555073377),
            held(0.00967152039),
            held(0.00132647461)};

  HWY_INLINE Exp2() {}
  HWY_INLINE V operator()(V x) const {
    x = greater(x, lowest);
    const V f = centred(x);
    const V s = f * f;
    const V series = (c[0] + f * c[1]) + s * ((c[2] + f * c[3]) + s * (c[4] + f * c[5]));
    const auto power = hn::ShiftLeft<23>(hn::BitCast(words, x + centred.rounder));
    return hn::BitCast(floats, hn::BitCast(words, series) + power);
  }
};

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

/// Counts through a phase in 2^−32 cycles, and gives it as cycles within ±½.
struct Phase {
  Counter<Words> counter;
  V unit = held(0x1p-32);

  HWY_INLINE Phase(std::uint32_t first, std::uint32_t step) : counter(first, step) {}
  HWY_INLINE V next() { return hn::ConvertTo(floats, hn::BitCast(ints, counter.next())) * unit; }
};

/// row[n] = sin(2π·(phase + n·step)), or with `Raised` the same moved to between 0 and 1. Two
/// strides come from the series, and the rest from the recurrence, whose error stays near −110 dB
/// over a quantum. It writes whole pairs of strides.
template <bool Raised>
HWY_INLINE void sinusoid(float* row, int count, std::uint32_t first, std::uint32_t step,
                         float recurrence) {
  constexpr int parts = sinusoid_stride / lanes;
  Phase phase(first, step);
  const Sine sine;
  const V half = held(0.5);
  const auto put = [&](V y, float* to) HWY_ATTR { store(Raised ? y + half : y, to); };
  V older[parts];
  V newer[parts];
  const auto seed = [&](V* values, float* to) HWY_ATTR {
    HWY_UNROLL(4)
    for (int part = 0; part < parts; ++part) {
      values[part] = Raised ? half * sine(phase.next()) : sine(phase.next());
      put(values[part], to + part * lanes);
    }
  };
  seed(older, row);
  seed(newer, row + sinusoid_stride);
  const V c = hn::Set(floats, recurrence);
  const auto extend = [&](V* replaced, const V* last, float* to) HWY_ATTR {
    HWY_UNROLL(4)
    for (int part = 0; part < parts; ++part) {
      replaced[part] = c * last[part] - replaced[part];
      put(replaced[part], to + part * lanes);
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
