// Four adjacent floats for each lane, from places of their own. One load for each lane and a
// transposition are far quicker than four gathers.
#if defined(QUERN_KERNEL_COLUMNS) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_COLUMNS
#undef QUERN_KERNEL_COLUMNS
#else
#define QUERN_KERNEL_COLUMNS
#endif

#include "engine/grain/kernel/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// Turns four rows of four into four columns, in each 128 bits of the vectors.
template <typename T>
HWY_INLINE void transpose(T& a, T& b, T& c, T& d) {
  const hn::DFromV<T> tag;
  const hn::Repartition<std::uint64_t, decltype(tag)> pairs;
  const auto ab_low = hn::BitCast(pairs, hn::InterleaveLower(tag, a, b));
  const auto ab_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, a, b));
  const auto cd_low = hn::BitCast(pairs, hn::InterleaveLower(tag, c, d));
  const auto cd_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, c, d));
  a = hn::BitCast(tag, hn::InterleaveLower(pairs, ab_low, cd_low));
  b = hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_low, cd_low));
  c = hn::BitCast(tag, hn::InterleaveLower(pairs, ab_high, cd_high));
  d = hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_high, cd_high));
}

/// Four floats from `place(lane)`, then four from `place(lane + 4)`, and so on.
template <typename Tag, typename Place>
HWY_INLINE hn::Vec<Tag> load_fours(Tag tag, int lane, Place place) {
  if constexpr (hn::MaxLanes(tag) == 4) {
    return hn::LoadU(tag, place(lane));
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_fours(half, lane + hn::MaxLanes(half), place),
                       load_fours(half, lane, place));
  }
}

template <typename Tag, typename Place>
HWY_INLINE void store_fours(hn::Vec<Tag> value, Tag tag, int lane, Place place) {
  if constexpr (hn::MaxLanes(tag) == 4) {
    hn::StoreU(value, tag, place(lane));
  } else {
    const hn::Half<Tag> half;
    store_fours(hn::LowerHalf(half, value), half, lane, place);
    store_fours(hn::UpperHalf(half, value), half, lane + hn::MaxLanes(half), place);
  }
}

/// Column k holds `place(lane)[k]` in each lane.
struct Four {
  V columns[4];

  static HWY_INLINE Four at(const float* from) {
    return {{load(from), load(from + lanes), load(from + 2 * lanes), load(from + 3 * lanes)}};
  }

  HWY_INLINE void store_at(float* to) const {
    HWY_UNROLL(4)
    for (int k = 0; k < 4; ++k) {
      store(columns[k], to + k * lanes);
    }
  }
};

template <typename Place>
HWY_INLINE Four load_columns(Place place) {
  Four four{{load_fours(floats, 0, place), load_fours(floats, 1, place),
             load_fours(floats, 2, place), load_fours(floats, 3, place)}};
  transpose(four.columns[0], four.columns[1], four.columns[2], four.columns[3]);
  return four;
}

template <typename Place>
HWY_INLINE void store_columns(Four four, Place place) {
  transpose(four.columns[0], four.columns[1], four.columns[2], four.columns[3]);
  HWY_UNROLL(4)
  for (int k = 0; k < 4; ++k) {
    store_fours(four.columns[k], floats, k, place);
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
