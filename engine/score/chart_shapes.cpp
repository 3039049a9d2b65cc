#include "engine/score/chart_shapes.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"

namespace quern {
namespace {

constexpr double finest_tolerance = 3e-5;
constexpr double narrowest_piece = 1e-7;
constexpr int first_pieces = 20;
constexpr int digits = 9;

struct Tracer {
  EnvelopeView envelope;
  double duration_ms;
  double tolerance;
  std::vector<Point> points;

  [[nodiscard]] Point at(double t) const { return {t, envelope_at(envelope, t, duration_ms)}; }

  /// Adds the points after `from`, up to `to`.
  void trace(Point from, Point to) {
    // Uneven probes, so that a train of pulses cannot hide between them.
    for (const double share : {0.5, 0.19, 0.77}) {
      const double line = from.y + share * (to.y - from.y);
      if (to.x - from.x > narrowest_piece &&
          std::abs(at(from.x + share * (to.x - from.x)).y - line) > tolerance) {
        const Point middle = at((from.x + to.x) / 2);
        trace(from, middle);
        trace(middle, to);
        return;
      }
    }
    points.push_back(to);
  }
};

std::vector<Point> traced(const Envelope& envelope, double duration_ms) {
  Tracer tracer{view(envelope), duration_ms, finest_tolerance, {}};
  do {
    tracer.points = {tracer.at(0)};
    for (int piece = 1; piece <= first_pieces; ++piece) {
      tracer.trace(tracer.points.back(), tracer.at(static_cast<double>(piece) / first_pieces));
    }
    tracer.tolerance *= 1.5;
  } while (tracer.points.size() > limits::points);
  return tracer.points;
}

}  // namespace

ChartEnvelope chart_envelope(const Envelope& envelope, bool reversed, double duration_ms) {
  if (envelope.shape.kind == EnvelopeKind::hann) {
    return {};
  }
  std::vector<Point> points = envelope.points;
  if (envelope.shape.kind == EnvelopeKind::rectangle) {
    points = {{0, 1}, {1, 1}};
  } else if (envelope.shape.kind == EnvelopeKind::triangle) {
    points = {{0, 0}, {0.5, 1}, {1, 0}};
  } else if (envelope.shape.kind != EnvelopeKind::points) {
    points = traced(envelope, duration_ms);
  } else if (points.size() == 1) {
    points.push_back(points.front());
  }
  if (reversed) {
    std::reverse(points.begin(), points.end());
  }
  double peak = 0;
  for (Point& point : points) {
    point = {round_to_digits((reversed ? 1 - point.x : point.x) * chart_envelope_span, digits),
             round_to_digits(point.y, digits)};
    peak = std::max(peak, std::abs(point.y));
  }
  return {peak > 0 ? points : std::vector<Point>{}, peak};
}

std::optional<ChartWave> chart_wave(const Source& source) {
  if (source.kind != SourceKind::wave ||
      (source.wave != Wave::sine && source.wave != Wave::harmonics)) {
    return std::nullopt;
  }
  ChartWave wave;
  for (std::size_t k = 0; source.wave == Wave::harmonics && k < source.harmonics.size(); ++k) {
    if (source.harmonics[k] != 0) {
      wave.partials.push_back({static_cast<int>(k + 1), source.harmonics[k]});
    }
  }
  if (wave.partials.size() > limits::wave_partials) {
    return std::nullopt;
  }
  return wave;
}

}  // namespace quern
