// Reads a run from a head of any form, on its straight line or bent off it.
#if defined(QUERN_KERNEL_READ) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_READ
#undef QUERN_KERNEL_READ
#else
#define QUERN_KERNEL_READ
#endif

#include <cmath>
#include <cstdlib>

#include "engine/grain/kernel/interpolate-inl.h"
#include "engine/grain/kernel/sinusoid-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

HWY_NOINLINE inline void read_wave(float* row, const Head& head, const float* bend, Workspace& work,
                                   int count) {
  if (head.form == HeadForm::sine && bend == nullptr) {
    return draw_sine(row, head, 1, count);
  }
  const Centred centred;
  if (head.form == HeadForm::sine) {
    Phase phase(coarse(head.position), coarse(head.step));
    combine(row, bend, count, [&](V, V off) HWY_ATTR { return centred(phase.next() + off); });
    return transform(row, count, Sine());
  }
  Counter<Words> counter(coarse(head.position), coarse(head.step));
  const V three = held(3);
  for (int i = 0; i < count; i += lanes) {
    auto phase = counter.next();
    if (bend != nullptr) {
      // Between 2 and 4, a float's low 22 bits count the fraction of a cycle.
      phase = phase + hn::ShiftLeft<10>(hn::BitCast(words, centred(load(bend + i)) + three));
    }
    hn::Store(hn::BitCast(ints, hn::ShiftRightSame(phase, 32 - head.table_bits)), ints,
              work.index + i);
    hn::Store(hn::ShiftLeftSame(phase, head.table_bits), words, work.fraction + i);
  }
  read_scattered<true>(row, head.planes[0], work, count);
}

/// Brings the places that lie outside a loop back into it.
HWY_NOINLINE inline void wrap_places(const Head& head, Workspace& work, int count) {
  for (int n = 0; n < count || n % lanes != 0; ++n) {
    const std::int64_t at =
        wrapped(work.index[n] * (std::int64_t{1} << 32) + work.fraction[n], head.length);
    work.index[n] = static_cast<std::int32_t>(at >> 32);
    work.fraction[n] = static_cast<std::uint32_t>(at);
  }
}

/// Fills work.index and work.fraction. A place is kept in three pieces, so that no sum over a run
/// needs a carry: whole samples, the 22 bits below those, and the last 10.
template <bool Bent>
HWY_NOINLINE void find_places(const Head& head, const float* bend, Workspace& work, int count) {
  const auto piece = [&](int shift, std::uint32_t mask) HWY_ATTR {
    return Counter<Ints>(static_cast<std::uint32_t>(head.position >> shift) & mask,
                         static_cast<std::uint32_t>(head.step >> shift) & mask);
  };
  Counter<Ints> wholes = piece(32, ~0U);
  Counter<Ints> parts = piece(10, (1U << 22) - 1);
  Counter<Ints> rests = piece(0, (1U << 10) - 1);
  const auto last = hn::Set(ints, static_cast<std::int32_t>(head.length >> 32) - 1);
  const V rounder = Centred().rounder;
  const V three = held(3);
  const V farthest = held(0x1p22);
  auto outside = hn::Zero(ints);
  for (int i = 0; i < count; i += lanes) {
    auto whole = wholes.next();
    auto part = parts.next() + hn::ShiftRight<10>(rests.next());
    if constexpr (Bent) {
      // Further off, a float holds no fraction. Near 3, its bits count 2^−22.
      const V off = hn::IfThenElseZero(hn::Abs(load(bend + i)) < farthest, load(bend + i));
      const V rounded = off + rounder;
      const V fraction = (off - (rounded - rounder)) + three;
      whole = whole + (hn::BitCast(ints, rounded) - hn::BitCast(ints, rounder));
      part = part + (hn::BitCast(ints, fraction) - hn::BitCast(ints, three));
    }
    whole = whole + hn::ShiftRight<22>(part);
    outside = hn::Or(outside, hn::Or(whole, last - whole));
    hn::Store(whole, ints, work.index + i);
    hn::Store(hn::BitCast(words, hn::ShiftLeft<10>(part)), words, work.fraction + i);
  }
  if (!hn::AllFalse(ints, hn::IsNegative(outside))) {
    wrap_places(head, work, count);
  }
}

HWY_NOINLINE inline void read_anywhere(Row* rows, const Head& head, const HeadExtras& extras,
                                       const float* bend, Workspace& work, int count) {
  bend != nullptr ? find_places<true>(head, bend, work, count)
                  : find_places<false>(head, bend, work, count);
  for (int channel = 0; channel < head.channels; ++channel) {
    if (head.form == HeadForm::sinc) {
      read_sinc(rows[channel], head.planes[channel], *extras.sinc, work, count);
    } else if (head.form == HeadForm::cubic) {
      read_scattered<true>(rows[channel], head.planes[channel], work, count);
    } else {
      read_scattered<false>(rows[channel], head.planes[channel], work, count);
    }
  }
}

/// Whether a head that is not on a wave can take the fast way for a run.
HWY_INLINE bool is_steady(const Head& head, int count) {
  return head.form != HeadForm::sinc && std::abs(head.step) < fixed_samples(steady_step_limit) &&
         stays_within(head, head.step * count);
}

/// Fills a row for each of the head's channels. `bend` may be null.
HWY_NOINLINE inline void read(Row* rows, const Head& head, const HeadExtras& extras,
                              const float* bend, Workspace& work, int count) {
  if (head.on_wave()) {
    return read_wave(rows[0], head, bend, work, count);
  }
  if (bend != nullptr || !is_steady(head, count)) {
    return read_anywhere(rows, head, extras, bend, work, count);
  }
  for (int channel = 0; channel < head.channels; ++channel) {
    head.form == HeadForm::cubic
        ? read_steady<true>(rows[channel], head.planes[channel], head, count)
        : read_steady<false>(rows[channel], head.planes[channel], head, count);
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
