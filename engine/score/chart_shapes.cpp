#include "engine/score/chart_shapes.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/grain/wave_series.h"
#include "engine/sequence/grain_cap.h"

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

std::vector<Chart::Partial> partials_of(const std::vector<double>& harmonics) {
  std::vector<Chart::Partial> partials;
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    if (harmonics[k] != 0) {
      partials.push_back({static_cast<int>(k + 1), round_to_digits(harmonics[k], digits)});
    }
  }
  return partials;
}

bool stack_sines(Chart& chart, Wave wave, std::size_t most_grains) {
  std::vector<Chart::InstrumentGrain> sines;
  GrainCap cap;
  double onset_ms = 0;
  for (const Chart::InstrumentGrain& grain : chart.instruments[0].grains) {
    onset_ms += grain.wait_ms;
    // A grain that is read backward comes inverted, which is right for sines but not for cosines.
    const bool cosines = wave == Wave::impulse;
    const double intensity = cosines ? std::abs(grain.intensity) : grain.intensity;
    Chart::InstrumentGrain sine = grain;
    for (const auto [order, amplitude] :
         partials_of(classic_harmonics(wave, grain.frequency_ratio / chart.rate))) {
      if (sines.size() == most_grains || !cap.has_room(onset_ms, limits::grains_at_once)) {
        return false;
      }
      cap.add(onset_ms + grain.duration_ms);
      sine.frequency_ratio = round_to_digits(order * grain.frequency_ratio, 12);
      sine.intensity = round_to_digits(amplitude * intensity, 7);
      sine.phase_degrees =
          round_to_digits(std::fmod(order * grain.phase_degrees + (cosines ? 90 : 0), 360), 7);
      sines.push_back(sine);
      sine.wait_ms = 0;
    }
  }
  chart.instruments[0].grains = std::move(sines);
  return true;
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

bool give_wave(Chart& chart, const Source& source, std::size_t most_grains) {
  if (source.wave == Wave::sine) {
    return true;
  }
  if (source.wave == Wave::harmonics) {
    chart.spectrum = partials_of(source.harmonics);
    return true;
  }
  const std::vector<Chart::InstrumentGrain>& grains = chart.instruments[0].grains;
  const auto [lowest, highest] = std::minmax_element(
      grains.begin(), grains.end(),
      [](const auto& a, const auto& b) { return a.frequency_ratio < b.frequency_ratio; });
  const std::vector<double> fullest =
      classic_harmonics(source.wave, lowest->frequency_ratio / chart.rate);
  if (source.wave == Wave::impulse || partials_of(fullest).size() > limits::wave_partials ||
      fullest != classic_harmonics(source.wave, highest->frequency_ratio / chart.rate)) {
    return stack_sines(chart, source.wave, most_grains);
  }
  chart.spectrum = partials_of(fullest);
  chart.amplitude_scale = round_to_digits(chart.amplitude_scale * harmonics_peak(fullest), digits);
  return true;
}

}  // namespace quern
