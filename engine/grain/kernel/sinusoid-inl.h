// Steady sinusoids, for sine waves and the Hann window.
#if defined(QUERN_KERNEL_SINUSOID) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_SINUSOID
#undef QUERN_KERNEL_SINUSOID
#else
#define QUERN_KERNEL_SINUSOID
#endif

#include "engine/grain/kernel/functions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

inline constexpr std::uint32_t quarter_turn = 1U << 30;

/// The top 32 bits of a wave's position or step.
HWY_INLINE std::uint32_t coarse(std::int64_t cycles) {
  return static_cast<std::uint32_t>((static_cast<std::uint64_t>(cycles) + (1U << 31)) >> 32);
}

/// Counts through a phase in 2^−32 cycles, and gives it as cycles within ±½.
struct Phase {
  Counter<Words> counter;
  V unit = held(0x1p-32);

  HWY_INLINE Phase(std::uint32_t first, std::uint32_t step) : counter(first, step) {}
  HWY_INLINE V next() { return hn::ConvertTo(floats, hn::BitCast(ints, counter.next())) * unit; }
};

/// Goes on from two strides of a sinusoid by the recurrence, whose error stays near −110 dB over a
/// quantum.
struct Sinusoid {
  static constexpr int parts = sinusoid_stride / lanes;
  V strides[2][parts];
  V factor;

  /// Hands each vector to `take`, with its first frame, up to the end of the stride of `count`.
  template <typename Take>
  HWY_INLINE void run(int count, Take take) {
    const auto stride = [&](int first, V* older, const V* newer) HWY_ATTR {
      HWY_UNROLL(4)
      for (int part = 0; part < parts; ++part) {
        take(first + part * lanes, older[part]);
        older[part] = factor * newer[part] - older[part];
      }
    };
    for (int i = 0; i < count; i += 2 * sinusoid_stride) {
      stride(i, strides[0], strides[1]);
      if (i + sinusoid_stride >= count) {
        return;
      }
      stride(i + sinusoid_stride, strides[1], strides[0]);
    }
  }
};

/// `amplitude` × the sine that the head reads.
HWY_INLINE Sinusoid steady_sine(const Head& head, float amplitude) {
  Phase phase(coarse(head.position), coarse(head.step));
  const Sine sine;
  Sinusoid wave{.factor = hn::Set(floats, head.recurrence)};
  HWY_UNROLL(8)
  for (int k = 0; k < 2 * Sinusoid::parts; ++k) {
    wave.strides[k / Sinusoid::parts][k % Sinusoid::parts] =
        hn::Set(floats, amplitude) * sine(phase.next());
  }
  return wave;
}

HWY_INLINE void draw_sine(float* row, const Head& head, float amplitude, int count) {
  steady_sine(head, amplitude).run(count, [&](int i, V value) HWY_ATTR { store(value, row + i); });
}

/// A sine whose phase a steady sine bends. It spares the general way a pass over the row.
HWY_NOINLINE inline void draw_modulated_sine(float* row, const Voice& voice, int count) {
  Sinusoid bend = steady_sine(voice.modulator, voice.mod_depth);
  Phase phase(coarse(voice.carrier.position), coarse(voice.carrier.step));
  const Centred centred;
  bend.run(count, [&](int i, V off) HWY_ATTR { store(centred(phase.next() + off), row + i); });
  transform(row, count, Sine());
}

HWY_NOINLINE inline void draw_arc(Arc& arc, std::uint32_t step) {
  const Sine sine;
  const V half = held(0.5);
  Phase from_zero(0, step);
  Phase from_peak(quarter_turn, step);
  for (int i = 0; i < sinusoid_stride; i += lanes) {
    store(half * sine(from_zero.next()), arc.sines + i);
    store(half * sine(from_peak.next()), arc.cosines + i);
  }
  arc.step = step;
}

/// The arc for a voice's window. Grains of one duration share the workspace's.
HWY_INLINE const Arc& arc_of(Voice& voice, Workspace& work, int count) {
  const std::uint32_t step = coarse(voice.hann.step);
  if (voice.done == 0) {
    if (work.arc.step != step) {
      draw_arc(work.arc, step);
    }
    if (count < voice.frames) {
      voice.arc = work.arc;
    }
  }
  return work.arc.step == step ? work.arc : voice.arc;
}

/// A voice's Hann window, less ½, over its next `count` frames. Each of the first two strides is
/// the arc, turned to the phase at which that stride starts.
HWY_INLINE Sinusoid lowered_hann(Voice& voice, Workspace& work, int count) {
  const Arc& arc = arc_of(voice, work, count);
  const hn::RebindToUnsigned<Quad> angles;
  const std::uint32_t first = coarse(voice.hann.phase);
  const std::uint32_t second = first + sinusoid_stride * coarse(voice.hann.step);
  const auto phases =
      hn::Dup128VecFromValues(angles, first, first + quarter_turn, second, second + quarter_turn);
  const Q at = Sine<Quad>()(hn::ConvertTo(quad, hn::BitCast(hn::RebindToSigned<Quad>(), phases)) *
                            held<Quad>(0x1p-32));
  const V spread = hn::BroadcastBlock<0>(hn::ResizeBitCast(floats, at));
  Sinusoid wave{.factor = hn::Set(floats, voice.hann.recurrence)};
  HWY_UNROLL(4)
  for (int part = 0; part < Sinusoid::parts; ++part) {
    const V cosine = load(arc.cosines + part * lanes);
    const V sine = load(arc.sines + part * lanes);
    wave.strides[0][part] = hn::Broadcast<0>(spread) * cosine + hn::Broadcast<1>(spread) * sine;
    wave.strides[1][part] = hn::Broadcast<2>(spread) * cosine + hn::Broadcast<3>(spread) * sine;
  }
  return wave;
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
