#include "engine/dsp/kaiser.h"

#include <array>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double beta = 10.06;

/// I0(beta·√u), by its power series.
constexpr double bessel(double u) {
  constexpr auto terms = [] {
    std::array<double, 22> c{1};
    for (int k = 1; k < static_cast<int>(c.size()); ++k) {
      c[k] = c[k - 1] * beta * beta / (4.0 * k * k);
    }
    return c;
  }();
  double sum = 0;
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    sum = sum * u + *term;
  }
  return sum;
}

}  // namespace

double kaiser_lowpass(double x, double cutoff, double half_length) {
  constexpr double centre = bessel(1);
  const double inside = 1 - x * x / (half_length * half_length);
  if (inside <= 0) {
    return 0;
  }
  const double sinc = x == 0 ? 2 * cutoff : math::sin_turns(cutoff * x) / (math::pi * x);
  return sinc * bessel(inside) / centre;
}

}  // namespace quern
