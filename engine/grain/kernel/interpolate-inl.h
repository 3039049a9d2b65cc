// Reads samples between their places.
#if defined(QUERN_KERNEL_INTERPOLATE) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_INTERPOLATE
#undef QUERN_KERNEL_INTERPOLATE
#else
#define QUERN_KERNEL_INTERPOLATE
#endif

#include "engine/grain/kernel/columns-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// From y0 to y1 as the fraction goes from 0 to 2^32: a straight line, or the Catmull–Rom spline.
template <bool Cubic>
struct Between {
  V half = held(0.5);
  V one = held(1);

  HWY_INLINE Between() {}
  HWY_INLINE V operator()(const Four& neighbours, hn::Vec<Words> fraction) const {
    const auto& [before, y0, y1, after] = neighbours.columns;
    // With the exponent of ½, the fraction's bits are the float (f + 1)/2.
    const V raised = hn::Or(hn::BitCast(floats, hn::ShiftRight<9>(fraction)), half);
    const V lowered = raised - one;
    const V f = raised + lowered;
    const V slope = y1 - y0;
    if constexpr (Cubic) {
      const V bend0 = slope - (y0 - before);
      const V bend1 = (after - y1) - slope;
      return (y0 + f * slope) + (f * lowered) * (bend0 + f * (bend1 - bend0));
    } else {
      return y0 + f * slope;
    }
  }
};

/// At the places in work.index and work.fraction.
template <bool Cubic>
HWY_NOINLINE void read_scattered(float* row, const float* samples, const Workspace& work,
                                 int count) {
  const Between<Cubic> between;
  for (int i = 0; i < count; i += lanes) {
    const std::int32_t* index = work.index + i;
    const Four y = load_columns([&](int lane) { return samples - 1 + index[lane]; });
    store(between(y, hn::Load(words, work.fraction + i)), row + i);
  }
}

/// Fetches at a constant step within steady_step_limit, and without a wrap.
class SteadyFetch {
 public:
#if HWY_MAX_BYTES < 64
  HWY_INLINE SteadyFetch(const float* samples, const Head& head)
      : first_(samples - 1), position_(head.position), step_(head.step) {}

  HWY_INLINE Four next() {
    const Four y =
        load_columns([&](int lane) { return first_ + ((position_ + lane * step_) >> 32); });
    position_ += step_ * lanes;
    return y;
  }
#else
  HWY_INLINE SteadyFetch(const float* samples, const Head& head)
      : first_(samples - 1), position_(head.position), step_(head.step) {
    const int lowest = step_ < 0 ? static_cast<int>((step_ * (lanes - 1)) >> 32) : 0;
    const auto lane = hn::Iota(ints, 0);
    const auto low = lane * hn::Set(ints, static_cast<std::int32_t>(step_ & 0xffff));
    const auto high = lane * hn::Set(ints, static_cast<std::int32_t>(step_ >> 16));
    first_ += lowest;
    whole_ = hn::ShiftRight<16>(high + hn::ShiftRight<16>(low)) - hn::Set(ints, lowest);
    room_ = hn::Not(hn::BitCast(words, hn::ShiftLeft<16>(high) + low));
  }

  /// All that a wide vector needs lies within two vectors of the source, and is picked from those.
  HWY_INLINE Four next() {
    const float* at = first_ + (position_ >> 32);
    const auto carries = room_ < hn::Set(words, static_cast<std::uint32_t>(position_));
    const auto index = whole_ - hn::VecFromMask(ints, hn::RebindMask(ints, carries));
    position_ += step_ * lanes;
    const V low = hn::LoadU(floats, at);
    const V high = hn::LoadU(floats, at + lanes);
    const auto pick = [&](int k) HWY_ATTR {
      return hn::TwoTablesLookupLanes(floats, low, high,
                                      hn::IndicesFromVec(floats, index + hn::Set(ints, k)));
    };
    return {{pick(0), pick(1), pick(2), pick(3)}};
  }

 private:
  hn::Vec<Ints> whole_;  ///< How many whole samples each lane lies past the first.
  hn::Vec<Words> room_;  ///< The largest fraction in the first lane that adds no more to that.
#endif

 private:
  const float* first_;
  std::int64_t position_;
  std::int64_t step_;
};

/// A run at a constant step.
template <bool Cubic>
HWY_INLINE void read_steady(float* row, const float* samples, const Head& head, int count) {
  const Between<Cubic> between;
  Counter<Words> fraction(static_cast<std::uint32_t>(head.position),
                          static_cast<std::uint32_t>(head.step));
  SteadyFetch neighbours(samples, head);
  for (int i = 0; i < count; i += lanes) {
    store(between(neighbours.next(), fraction.next()), row + i);
  }
}

/// Each frame is a dot product, in eight partial sums on every target.
HWY_NOINLINE inline void read_sinc(float* row, const float* samples, const SincFilter& filter,
                                   const Workspace& work, int count) {
  const hn::CappedTag<float, 8> tag;
  constexpr int width = hn::MaxLanes(tag);
  const auto folded = [&](const auto* sums) HWY_ATTR -> Q {
    if constexpr (width == 8) {
      return hn::LowerHalf(quad, sums[0]) + hn::UpperHalf(quad, sums[0]);
    } else {
      return sums[0] + sums[1];
    }
  };
  const int taps = filter.taps;
  const auto partial_sums = [&](int n) HWY_ATTR {
    const std::uint32_t bits = work.fraction[n];
    const float* x = samples + work.index[n] + 1 - taps / 2;
    const float* near = filter.rows + static_cast<int>(bits >> (32 - sinc_phase_bits)) * taps;
    const float* far = near + taps;
    hn::Vec<decltype(tag)> near_sums[2] = {hn::Zero(tag), hn::Zero(tag)};
    hn::Vec<decltype(tag)> far_sums[2] = {hn::Zero(tag), hn::Zero(tag)};
    for (int k = 0; k < taps; k += 8) {
      for (int part = 0; part < 8 / width; ++part) {
        const int tap = k + part * width;
        const auto sound = hn::LoadU(tag, x + tap);
        near_sums[part] = near_sums[part] + sound * hn::LoadU(tag, near + tap);
        far_sums[part] = far_sums[part] + sound * hn::LoadU(tag, far + tap);
      }
    }
    const auto between_phases = static_cast<std::int32_t>(bits << sinc_phase_bits >> 8);
    const Q f = hn::Set(quad, static_cast<float>(between_phases) * 0x1p-24F);
    const Q at_near = folded(near_sums);
    return at_near + f * (folded(far_sums) - at_near);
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
