#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace quern {

enum class EnvelopeKind : std::uint32_t {
  hann,
  rectangle,
  gaussian,  ///< σ is 1/6 of the grain, lowered and scaled to run from 0 to 1.
  triangle,
  tukey,     ///< Raised-cosine edges of a quarter of the grain each.
  expodec,   ///< Rises over the first 1 %, then falls by 60 dB, lowered to end at 0.
  rexpodec,  ///< expodec backward.
  asd,       ///< Straight attack and decay of given times. They shrink together in a short grain.
  fof,       ///< The same with raised-cosine edges. The `bandwidth` lane gives the damping.
  vosim,     ///< `pulses` sin² pulses, each `pulse_ratio` times the last.
  points,    ///< Straight lines between breakpoints.
};

struct Point {
  double x = 0;
  double y = 0;
  bool operator==(const Point&) const = default;
};

/// The height at `x` of straight lines between points. The end values hold outside them.
double along_points(std::span<const Point> points, double x);

/// Only the fields that the kind names count.
struct EnvelopeShape {
  EnvelopeKind kind = EnvelopeKind::hann;
  std::uint32_t pulses = 3;  ///< 1 to 64.
  double pulse_ratio = 0.7;  ///< 0 to 1.
  double attack_ms = 3;
  double decay_ms = 7;
  bool operator==(const EnvelopeShape&) const = default;
};

struct Envelope {
  EnvelopeShape shape;
  /// x runs from 0 to 1 and never falls; y is within ±1. The end values hold outside them.
  std::vector<Point> points;
  bool operator==(const Envelope&) const = default;
};

/// An envelope whose points somebody else owns.
struct EnvelopeView {
  EnvelopeShape shape;
  std::span<const Point> points;
};

inline EnvelopeView view(const Envelope& envelope) { return {envelope.shape, envelope.points}; }

/// The envelope at `t` from 0 to 1 over a grain of `duration_ms`, for plots and exports.
double envelope_at(const EnvelopeView& envelope, double t, double duration_ms);

}  // namespace quern
