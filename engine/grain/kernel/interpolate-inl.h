// Reads samples between their places.
#if defined(QUERN_KERNEL_INTERPOLATE) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_INTERPOLATE
#undef QUERN_KERNEL_INTERPOLATE
#else
#define QUERN_KERNEL_INTERPOLATE
#endif

#include <utility>

#include "engine/grain/kernel/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// The four samples round each lane's place.
template <typename Tag>
struct Neighbours {
  hn::Vec<Tag> before, y0, y1, after;
};

/// From y0 to y1 as the fraction goes from 0 to 2^32: a straight line, or the Catmull–Rom spline.
template <bool Cubic, typename Tag>
struct Between {
  using T = hn::Vec<Tag>;
  T half = held<Tag>(0.5);
  T one = held<Tag>(1);

  HWY_INLINE Between() {}
  HWY_INLINE T operator()(const Neighbours<Tag>& y,
                          hn::Vec<hn::RebindToUnsigned<Tag>> fraction) const {
    // With the exponent of ½, the fraction's bits are the float (f + 1)/2.
    const T raised = hn::Or(hn::BitCast(Tag(), hn::ShiftRight<9>(fraction)), half);
    const T lowered = raised - one;
    const T f = raised + lowered;
    const T slope = y.y1 - y.y0;
    if constexpr (Cubic) {
      const T bend0 = slope - (y.y0 - y.before);
      const T bend1 = (y.after - y.y1) - slope;
      return y.y0 + f * (slope + lowered * (bend0 + f * (bend1 - bend0)));
    } else {
      return y.y0 + f * slope;
    }
  }
};

/// Four frames. Each one's neighbours come as one vector, which is far quicker than a gather.
template <typename Place>
HWY_INLINE Neighbours<Quad> fetch_four(Place next_place) {
  Neighbours<Quad> y{hn::LoadU(quad, next_place()), hn::LoadU(quad, next_place()),
                     hn::LoadU(quad, next_place()), hn::LoadU(quad, next_place())};
  transpose(y.before, y.y0, y.y1, y.after);
  return y;
}

/// At the places in work.index and work.fraction.
template <bool Cubic>
HWY_NOINLINE void read_scattered(float* row, const float* samples, const Workspace& work,
                                 int count) {
  const Between<Cubic, Quad> between;
  const std::int32_t* index = work.index;
  for (int i = 0; i < count; i += 4) {
    const auto y = fetch_four([&] { return samples - 1 + *index++; });
    hn::Store(between(y, hn::Load(hn::RebindToUnsigned<Quad>(), work.fraction + i)), quad, row + i);
  }
}

/// Fetches at a constant step within steady_step_limit, and without a wrap.
class SteadyFetch {
 public:
#if HWY_MAX_BYTES == 16
  HWY_INLINE SteadyFetch(const float* samples, const Head& head)
      : first_(samples - 1), position_(head.position), step_(head.step) {}

  HWY_INLINE Neighbours<Floats> next() {
    return fetch_four([&] { return first_ + (std::exchange(position_, position_ + step_) >> 32); });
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
  HWY_INLINE Neighbours<Floats> next() {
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
    return {pick(0), pick(1), pick(2), pick(3)};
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

/// Hands each vector of a steady run to `take`, with its first frame.
template <bool Cubic, typename Take>
HWY_INLINE void read_steady(const float* samples, const Head& head, int count, Take take) {
  const Between<Cubic, Floats> between;
  Counter<Words> fraction(static_cast<std::uint32_t>(head.position),
                          static_cast<std::uint32_t>(head.step));
  SteadyFetch fetch(samples, head);
  for (int i = 0; i < count; i += lanes) {
    take(i, between(fetch.next(), fraction.next()));
  }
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
    const Q f =
        hn::Set(quad, static_cast<float>(static_cast<std::int32_t>(bits << sinc_phase_bits >> 8)) *
                          0x1p-24F);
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
