// The numbers behind the envelopes, for envelope_at and for the kernels.
#pragma once

#include <algorithm>
#include <numbers>

#include "engine/grain/envelope.h"

namespace quern::envelopes {

/// The Gaussian is 2^(gaussian_octaves·(t − ½)²) before it is lowered.
inline constexpr double gaussian_octaves = -18 * std::numbers::log2e;
inline constexpr double gaussian_floor = 0.011108996538242306;  // e^−4.5

inline constexpr double expodec_attack = 0.01;
inline constexpr double expodec_octaves = -9.965784284662087;  // 60 dB
inline constexpr double expodec_floor = 0.001;

/// The shares of the grain that the envelope spends rising and falling.
struct Edges {
  double attack;
  double decay;
};

/// For triangle, tukey, asd and fof.
inline Edges edges(const EnvelopeShape& shape, double duration_ms) {
  if (shape.kind == EnvelopeKind::triangle) {
    return {0.5, 0.5};
  }
  if (shape.kind == EnvelopeKind::tukey) {
    return {0.25, 0.25};
  }
  // Also turns NaN into the bound.
  const auto bounded = [](double ms) { return ms > 0 ? std::min(ms, 1e9) : 0; };
  const double attack = bounded(shape.attack_ms);
  const double decay = bounded(shape.decay_ms);
  const double whole = std::max(duration_ms, attack + decay);
  return {attack / whole, decay / whole};
}

}  // namespace quern::envelopes
