#include "engine/grain/envelope.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"
#include "engine/grain/envelope_constants.h"

namespace quern {
namespace {

using namespace envelopes;

double hann(double t) { return 0.5 - 0.5 * math::cos_turns(t); }

double lowered(double value, double floor) { return (value - floor) / (1 - floor); }

double expodec(double t) {
  const double fall = (t - expodec_attack) / (1 - expodec_attack);
  return fall < 0 ? t / expodec_attack : lowered(math::exp2(expodec_octaves * fall), expodec_floor);
}

double trapezium(const Edges& shares, double t) {
  return std::min(t < shares.attack ? t / shares.attack : 1,
                  1 - t < shares.decay ? (1 - t) / shares.decay : 1);
}

}  // namespace

double along_points(std::span<const Point> points, double x) {
  if (points.empty()) {
    return 0;
  }
  const auto next = std::upper_bound(points.begin(), points.end(), x,
                                     [](double at, const Point& point) { return at < point.x; });
  if (next == points.begin() || next == points.end()) {
    return next == points.begin() ? points.front().y : points.back().y;
  }
  const Point& last = next[-1];
  return last.y + (next->y - last.y) * ((x - last.x) / (next->x - last.x));
}

double envelope_at(const EnvelopeView& envelope, double t, double duration_ms) {
  const EnvelopeShape& shape = envelope.shape;
  switch (shape.kind) {
    case EnvelopeKind::hann:
      return hann(t);
    case EnvelopeKind::rectangle:
      return 1;
    case EnvelopeKind::gaussian:
      return lowered(math::exp2(gaussian_octaves * (t - 0.5) * (t - 0.5)), gaussian_floor);
    case EnvelopeKind::triangle:
    case EnvelopeKind::asd:
      return trapezium(edges(shape, duration_ms), t);
    case EnvelopeKind::tukey:
    case EnvelopeKind::fof:
      return hann(trapezium(edges(shape, duration_ms), t) / 2);
    case EnvelopeKind::expodec:
      return expodec(t);
    case EnvelopeKind::rexpodec:
      return expodec(1 - t);
    case EnvelopeKind::vosim:
      return hann(t * shape.pulses) * math::pow(shape.pulse_ratio, std::floor(t * shape.pulses));
    case EnvelopeKind::points:
      return along_points(envelope.points, t);
  }
  return 0;
}

}  // namespace quern
