// Rotation by repeated multiplication, which is how the pursuit makes its sines cheaply.
#pragma once

#include <cstring>

#include "engine/dsp/fft.h"
#include "engine/dsp/math.h"

namespace quern {

/// A complex number. std::complex multiplies through a slow library call that checks for NaN.
struct Phasor {
  double re = 0;
  double im = 0;

  static Phasor at(double turns) { return {math::cos_turns(turns), math::sin_turns(turns)}; }
  Phasor operator*(Phasor other) const {
    return {re * other.re - im * other.im, re * other.im + im * other.re};
  }
};

inline Complex4 operator*(Complex4 lanes, Phasor by) {
  const auto re = static_cast<float>(by.re);
  const auto im = static_cast<float>(by.im);
  return {lanes.re * re - lanes.im * im, lanes.re * im + lanes.im * re};
}

/// `phasor` and its next three rotations by `step`. It is left four steps on.
inline Complex4 four_steps(Phasor& phasor, Phasor step) {
  Complex4 lanes{};
  for (int lane = 0; lane < 4; ++lane) {
    lanes.re[lane] = static_cast<float>(phasor.re);
    lanes.im[lane] = static_cast<float>(phasor.im);
    phasor = phasor * step;
  }
  return lanes;
}

inline Float4 load4(const float* from) {
  Float4 lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

inline void store4(float* to, Float4 lanes) { std::memcpy(to, &lanes, sizeof lanes); }

inline double sum_of(Float4 lanes) { return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]); }

}  // namespace quern
