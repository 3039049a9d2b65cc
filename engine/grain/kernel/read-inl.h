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

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

HWY_NOINLINE inline void read_wave(float* row, const Head& head, const float* bend, Workspace& work,
                                   int count) {
  if (head.form == HeadForm::sine && bend == nullptr) {
    return sinusoid<false>(row, count, coarse(head.position), coarse(head.step), head.recurrence);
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
  trim(row, count);
}

HWY_NOINLINE inline void read_anywhere(Row* rows, const Head& head, const HeadExtras& extras,
                                       const float* bend, Workspace& work, int count) {
  std::int64_t position = head.position;
  for (int n = 0; n < count + 3; ++n) {
    const bool bent = bend != nullptr && n < count && std::abs(bend[n]) < 0x1p29F;
    const std::int64_t at =
        bent ? wrapped(position + fixed_samples(bend[n]), head.length) : position;
    work.index[n] = static_cast<std::int32_t>(at >> 32);
    work.fraction[n] = static_cast<std::uint32_t>(at);
    position = wrapped(position + head.step, head.length);
  }
  for (int channel = 0; channel < head.channels; ++channel) {
    if (head.form == HeadForm::sinc) {
      read_sinc(rows[channel], head.planes[channel], *extras.sinc, work, count);
    } else if (head.form == HeadForm::cubic) {
      read_scattered<true>(rows[channel], head.planes[channel], work, count);
    } else {
      read_scattered<false>(rows[channel], head.planes[channel], work, count);
    }
    trim(rows[channel], count);
  }
}

/// Whether a head that is not on a wave can take the fast way for a run.
HWY_INLINE bool is_steady(const Head& head, int count) {
  const auto end = static_cast<std::uint64_t>(head.position + head.step * count);
  return head.form != HeadForm::sinc && std::abs(head.step) < fixed_samples(steady_step_limit) &&
         end < static_cast<std::uint64_t>(head.length);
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
    const auto keep = [row = rows[channel].values](int i, V value)
                          HWY_ATTR { store(value, row + i); };
    if (head.form == HeadForm::cubic) {
      read_steady<true>(head.planes[channel], head, count, keep);
    } else {
      read_steady<false>(head.planes[channel], head, count, keep);
    }
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
