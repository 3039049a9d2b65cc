// Draws a run of a voice's envelope.
#if defined(QUERN_KERNEL_ENVELOPE) == defined(HWY_TARGET_TOGGLE)
#ifdef QUERN_KERNEL_ENVELOPE
#undef QUERN_KERNEL_ENVELOPE
#else
#define QUERN_KERNEL_ENVELOPE
#endif

#include <algorithm>
#include <cmath>

#include "engine/grain/envelope_constants.h"
#include "engine/grain/kernel/sinusoid-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// The envelope's time over a run: t + n·dt.
struct Span {
  double t;
  double dt;
  int count;

  /// (time − origin)·scale, worked out in double precision as far as it can be.
  [[nodiscard]] HWY_INLINE Line line(double origin, double scale) const {
    return {(t - origin) * scale, dt * scale};
  }
};

/// 2^x, lowered and scaled so that `floor` becomes 0.
struct LoweredExp2 {
  V floor;
  V scale;
  Exp2 exp2;

  HWY_INLINE explicit LoweredExp2(double at) : floor(held(at)), scale(held(1 / (1 - at))) {}
  HWY_INLINE V operator()(V x) const { return (exp2(x) - floor) * scale; }
};

inline void draw_gaussian(float* row, const Span& span) {
  const Line x = span.line(0.5, 1);
  const V octaves = held(envelopes::gaussian_octaves);
  const LoweredExp2 curve(envelopes::gaussian_floor);
  generate(row, span.count, [&](V n) HWY_ATTR { return curve(x(n) * x(n) * octaves); });
}

inline void draw_expodec(float* row, const Span& span) {
  using namespace envelopes;
  const Line rise = span.line(0, 1 / expodec_attack);
  const Line fall = span.line(expodec_attack, expodec_octaves / (1 - expodec_attack));
  const LoweredExp2 curve(expodec_floor);
  generate(row, span.count, [&](V n) HWY_ATTR { return lesser(rise(n), curve(fall(n))); });
}

inline void draw_edges(float* row, const Span& span, const envelopes::Edges& edges, bool rounded) {
  const Line rise = edges.attack > 1e-12 ? span.line(0, 1 / edges.attack) : Line(1, 0);
  const Line fall = edges.decay > 1e-12 ? span.line(1, -1 / edges.decay) : Line(1, 0);
  const V one = held(1);
  generate(row, span.count,
           [&](V n) HWY_ATTR { return greater(lesser(lesser(rise(n), fall(n)), one), all(0)); });
  if (rounded) {
    const Sine sine;
    transform(row, span.count, [&](V height) HWY_ATTR {
      const V root = sine(height * sine.quarter);
      return root * root;
    });
  }
}

inline void draw_vosim(float* row, const Span& span, const EnvelopeShape& shape) {
  const Line pulses = span.line(0, std::min(shape.pulses, 64U));
  const V octaves = all(std::clamp(math::log2(shape.pulse_ratio), -60.0, 0.0));
  const V half = held(0.5);
  const Sine sine;
  const Exp2 exp2;
  generate(row, span.count, [&](V n) HWY_ATTR {
    const V middle = pulses(n) - half;
    const V off_middle = exp2.centred(middle);
    const V root = sine(off_middle * half + sine.quarter);
    return root * root * exp2(greater(middle - off_middle, all(0)) * octaves);
  });
}

/// Segment by segment. Each writes whole vectors from its first frame, and the next overwrites what
/// went too far.
inline void draw_points(float* row, const Span& span, std::span<const Point> points) {
  const V stride = held(lanes);
  for (int first = 0; first < span.count;) {
    const double t = span.t + first * span.dt;
    std::size_t next = 0;
    for (std::size_t end = points.size(); next < end;) {
      const std::size_t middle = (next + end) / 2;
      t < points[middle].x ? end = middle : next = middle + 1;
    }
    double height = points.empty() ? 0 : points[next > 0 ? next - 1 : 0].y;
    double slope = 0;
    if (next > 0 && next < points.size()) {
      const Point& last = points[next - 1];
      slope = (points[next].y - last.y) / std::max(points[next].x - last.x, 1e-12);
      height += slope * (t - last.x);
    }
    int length = span.count - first;
    if (span.dt > 0 ? next < points.size() : next > 0) {
      const double frames = (points[span.dt > 0 ? next : next - 1].x - t) / span.dt;
      length = frames < length ? static_cast<int>(std::max(std::ceil(frames), 1.0)) : length;
    }
    const Line line(height, slope * span.dt);
    V n = hn::Iota(floats, 0);
    for (int i = 0; i < length; i += lanes, n = n + stride) {
      hn::StoreU(line(n), floats, row + first + i);
    }
    first += length;
  }
}

HWY_NOINLINE inline void draw_shape(float* row, const Voice& voice, const Span& span) {
  const EnvelopeKind kind = voice.envelope_kind;
  switch (kind) {
    case EnvelopeKind::gaussian:
      return draw_gaussian(row, span);
    case EnvelopeKind::expodec:
    case EnvelopeKind::rexpodec:
      return draw_expodec(row, span);
    case EnvelopeKind::triangle:
    case EnvelopeKind::tukey:
    case EnvelopeKind::asd:
    case EnvelopeKind::fof:
      return draw_edges(row, span, envelopes::edges(voice.envelope.shape, voice.duration_ms),
                        kind == EnvelopeKind::tukey || kind == EnvelopeKind::fof);
    case EnvelopeKind::vosim:
      return draw_vosim(row, span, voice.envelope.shape);
    case EnvelopeKind::points:
      return draw_points(row, span, voice.envelope.points);
    default:
      return generate(row, span.count, [](V) HWY_ATTR { return all(1); });
  }
}

HWY_NOINLINE inline void damp(float* row, const Voice& voice, int count) {
  const Line octaves((voice.lead + voice.done) * voice.damping, voice.damping);
  const Exp2 exp2;
  transform_in_time(row, count, [&](V x, V n) HWY_ATTR { return x * exp2(octaves(n)); });
}

/// Hands each vector of a voice's Hann window to `take`, with its first frame, and moves it on.
template <typename Take>
HWY_INLINE void run_hann(Voice& voice, Workspace& work, int count, Take take) {
  const V half = held(0.5);
  lowered_hann(voice, work, count).run(count, [&](int i, V y) HWY_ATTR { take(i, y + half); });
  voice.hann.phase = stepped(voice.hann.phase, voice.hann.step, count);
}

/// Fills work.envelope.
HWY_NOINLINE inline void draw_envelope(Voice& voice, Workspace& work, int count) {
  float* row = work.envelope;
  if (voice.envelope_kind == EnvelopeKind::hann) {
    run_hann(voice, work, count, [&](int i, V height) HWY_ATTR { store(height, row + i); });
  } else {
    draw_shape(row, voice, {voice.t + voice.done * voice.dt, voice.dt, count});
  }
  if ((voice.features & feature::damping) != 0) {
    damp(row, voice, count);
  }
  trim(row, count);
}

/// Hands each vector of a voice's envelope to `take`, whether it has been drawn or not. That goes
/// on to the end of the widest vector, so the signal must be trimmed. Call it once for each run.
template <typename Take>
HWY_INLINE void run_envelope(Voice& voice, Workspace& work, int count, Take take) {
  if ((voice.features & feature::drawn) == 0) {
    return run_hann(voice, work, count, take);
  }
  for (int i = 0; i < count; i += lanes) {
    take(i, load(work.envelope + i));
  }
}

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
