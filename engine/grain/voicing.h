// What all the grains of a stream share.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/limits.h"

namespace quern {

enum class Interpolation : std::uint8_t { linear, cubic, sinc };
enum class Modulation : std::uint8_t { none, am, rm, fm, pm };

/// Plain data. A grain takes a copy of what it needs at its onset.
struct Voicing {
  Interpolation interpolation = Interpolation::cubic;
  Modulation modulation = Modulation::none;
  bool envelope_scales_mod = false;
  bool envelope_scales_drive = false;
  /// The shaper is Σ shaper[k]·Tk(x) over the first `shaper_terms`. With none it is off.
  std::uint32_t shaper_terms = 0;
  std::array<float, limits::shaper_degree + 1> shaper{};
};

/// Converts Σ d[k]·x^k to Σ h[k]·Tk(x), and back. h[0] is DC and h[k] is harmonic k of a full sine.
std::vector<double> chebyshev_from_polynomial(std::span<const double> d);
std::vector<double> polynomial_from_chebyshev(std::span<const double> h);

}  // namespace quern
