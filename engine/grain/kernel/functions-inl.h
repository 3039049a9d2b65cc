// Elementary functions. Those with constants are objects, made before a loop. Their constructors
// are written out because an implicit one is not compiled for the target.
#if defined(QUERN_KERNEL_FUNCTIONS) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_FUNCTIONS
#undef QUERN_KERNEL_FUNCTIONS
#else
#define QUERN_KERNEL_FUNCTIONS
#endif

#include "engine/grain/kernel/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// x less the nearest whole number, for x under 2^22.
struct Centred {
  /// Adding this rounds to a whole number, which the sum's low bits then hold.
  V rounder = held(0x1.8p23);

  HWY_INLINE Centred() {}
  HWY_INLINE V operator()(V x) const { return x - ((x + rounder) - rounder); }
};

/// sin(2π·x) for x within ±½, to 3e−7. The factors make it exactly 0 at 0 and at both ends.
template <typename Tag = Floats>
struct Sine {
  using T = hn::Vec<Tag>;
  T quarter = held<Tag>(0.25);
  T c[5] = {held<Tag>(25.1327304), held<Tag>(-64.8346811), held<Tag>(67.0438983),
            held<Tag>(-38.1231987), held<Tag>(12.2333056)};

  HWY_INLINE Sine() {}
  HWY_INLINE T operator()(T x) const {
    const T s = x * x;
    const T q = s * s;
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

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
