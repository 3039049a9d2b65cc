// Reads samples between their places.
#if defined(QUERN_KERNEL_INTERPOLATE) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_INTERPOLATE
#undef QUERN_KERNEL_INTERPOLATE
#else
#define QUERN_KERNEL_INTERPOLATE
#endif

#include "engine/grain/kernel/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// A fraction in 2^−32 samples, as a float.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> fraction_of(Tag tag, hn::Vec<hn::RebindToUnsigned<Tag>> bits) {
  const auto one = hn::Set(tag, 1);
  return hn::Or(hn::BitCast(tag, hn::ShiftRight<9>(bits)), one) - one;
}

/// From y0 at f = 0 to y1 at f = 1: a straight line, or the Catmull–Rom spline.
template <bool Cubic, typename T>
HWY_INLINE T between(T before, T y0, T y1, T after, T f) {
  const T slope = y1 - y0;
  if constexpr (Cubic) {
    const auto half = hn::Set(hn::DFromV<T>(), 0.5F);
    const T bend0 = slope - (y0 - before);
    const T bend1 = (after - y1) - slope;
    return y0 + f * (slope + (f * half - half) * (bend0 + f * (bend1 - bend0)));
  } else {
    return y0 + f * slope;
  }
}

/// Four frames. Each one's neighbours come as one vector, which is far quicker than a gather.
template <bool Cubic>
HWY_INLINE Q read_four(const float* at0, const float* at1, const float* at2, const float* at3,
                       Q f) {
  Q a = hn::LoadU(quad, at0);
  Q b = hn::LoadU(quad, at1);
  Q c = hn::LoadU(quad, at2);
  Q d = hn::LoadU(quad, at3);
  transpose(a, b, c, d);
  return between<Cubic>(a, b, c, d, f);
}

/// At any places.
template <bool Cubic>
HWY_NOINLINE void read_scattered(float* row, const float* samples, const Workspace& work,
                                 int count) {
  const hn::RebindToUnsigned<Quad> bits;
  const float* first = samples - 1;
  for (int i = 0; i < count; i += 4) {
    const std::int32_t* index = work.index + i;
    const Q f = fraction_of(quad, hn::Load(bits, work.fraction + i));
    hn::Store(
        read_four<Cubic>(first + index[0], first + index[1], first + index[2], first + index[3], f),
        quad, row + i);
  }
}

/// At a constant step within steady_step_limit, and without a wrap.
template <bool Cubic>
HWY_INLINE void read_steady(float* row, const float* samples, std::int64_t position,
                            std::int64_t step, int count) {
  Counter<Words> fraction(static_cast<std::uint32_t>(position), static_cast<std::uint32_t>(step));
  const float* first = samples - 1;
#if HWY_MAX_BYTES == 16
  const auto next = [&] {
    const float* at = first + (position >> 32);
    position += step;
    return at;
  };
  for (int i = 0; i < count; i += lanes) {
    const float* at0 = next();
    const float* at1 = next();
    const float* at2 = next();
    const float* at3 = next();
    store(read_four<Cubic>(at0, at1, at2, at3, fraction_of(floats, fraction.next())), row + i);
  }
#else
  // All that a wide vector needs lies within two vectors of the source, so it is picked from those.
  const int lowest = step < 0 ? static_cast<int>((step * (lanes - 1)) >> 32) : 0;
  const auto lane = hn::Iota(ints, 0);
  const auto low_part = lane * hn::Set(ints, static_cast<std::int32_t>(step & 0xffff));
  const auto high_part = lane * hn::Set(ints, static_cast<std::int32_t>(step >> 16));
  const auto whole =
      hn::ShiftRight<16>(high_part + hn::ShiftRight<16>(low_part)) - hn::Set(ints, lowest);
  const auto part = Counter<Words>(0, static_cast<std::uint32_t>(step)).value;
  for (int i = 0; i < count; i += lanes) {
    const float* at = first + (position >> 32) + lowest;
    position += step * lanes;
    const auto bits = fraction.next();
    const auto carry = hn::VecFromMask(ints, hn::RebindMask(ints, bits < part));
    const V low = hn::LoadU(floats, at);
    const V high = hn::LoadU(floats, at + lanes);
    const auto pick = [&](int k) HWY_ATTR {
      return hn::TwoTablesLookupLanes(floats, low, high,
                                      hn::IndicesFromVec(floats, whole - carry + hn::Set(ints, k)));
    };
    store(between<Cubic>(pick(0), pick(1), pick(2), pick(3), fraction_of(floats, bits)), row + i);
  }
#endif
}

/// Each frame is a dot product, in eight partial sums on every target.
HWY_NOINLINE inline void read_sinc(float* row, const float* samples, const SincFilter& filter,
                                   const Workspace& work, int count) {
  const int taps = filter.taps;
  const auto partial_sums = [&](int n) HWY_ATTR {
    const std::uint32_t bits = work.fraction[n];
    const float* x = samples + work.index[n] + 1 - taps / 2;
    const float* near = filter.rows + static_cast<int>(bits >> (32 - sinc_phase_bits)) * taps;
    const float* far = near + taps;
    Q sums[4] = {hn::Zero(quad), hn::Zero(quad), hn::Zero(quad), hn::Zero(quad)};
    for (int k = 0; k < taps; k += 8) {
      const Q low = hn::LoadU(quad, x + k);
      const Q high = hn::LoadU(quad, x + k + 4);
      sums[0] = sums[0] + low * hn::LoadU(quad, near + k);
      sums[1] = sums[1] + high * hn::LoadU(quad, near + k + 4);
      sums[2] = sums[2] + low * hn::LoadU(quad, far + k);
      sums[3] = sums[3] + high * hn::LoadU(quad, far + k + 4);
    }
    const Q f = fraction_of(quad, hn::Set(hn::RebindToUnsigned<Quad>(), bits << sinc_phase_bits));
    const Q at_near = sums[0] + sums[1];
    return at_near + f * ((sums[2] + sums[3]) - at_near);
  };
  for (int i = 0; i < count; i += 4) {
    Q a = partial_sums(i);
    Q b = partial_sums(i + 1);
    Q c = partial_sums(i + 2);
    Q d = partial_sums(i + 3);
    transpose(a, b, c, d);
    hn::Store((a + b) + (c + d), quad, row + i);
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
