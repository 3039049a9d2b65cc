// Vector types, and loops over rows. Highway includes each -inl.h once for every target.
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

/// Clears a row from a run's end to the end of the widest vector. What the kernels leave there
/// differs from target to target.
HWY_INLINE void trim(float* row, int count) {
  if (count % widest_vector != 0) {
    HWY_UNROLL(4)
    for (int i = 0; i < widest_vector; i += lanes) {
      hn::StoreU(hn::Zero(floats), floats, row + count + i);
    }
  }
}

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

/// Counts through `first`, `first + step`, … a vector at a time, wrapping at 2^32.
template <typename Tag>
struct Counter {
  hn::Vec<Tag> value;
  hn::Vec<Tag> stride;

  HWY_INLINE Counter(std::uint32_t first, std::uint32_t step)
      : value(spread(first) + hn::Iota(Tag(), 0) * spread(step)), stride(spread(step * lanes)) {}

  static HWY_INLINE hn::Vec<Tag> spread(std::uint32_t bits) {
    return hn::BitCast(Tag(), hn::Set(words, bits));
  }

  HWY_INLINE hn::Vec<Tag> next() {
    const auto now = value;
    value = value + stride;
    return now;
  }
};

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
