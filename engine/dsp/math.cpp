#include "engine/dsp/math.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "engine/base/bits.h"
#include "engine/dsp/whole_number.h"

namespace quern::math {
namespace {

/// Σ c[k]·x^k. Even and odd terms form two chains, which halves the latency of Horner's rule.
template <std::size_t Terms>
double polynomial(const std::array<double, Terms>& c, double x) {
  static_assert(Terms % 2 == 0);
  const double square = x * x;
  double even = c[Terms - 2];
  double odd = c[Terms - 1];
  for (std::size_t k = Terms - 2; k > 0; k -= 2) {
    even = even * square + c[k - 2];
    odd = odd * square + c[k - 1];
  }
  return even + odd * x;
}

template <std::size_t Terms, typename Next>
constexpr std::array<double, Terms> series(double first, Next next) {
  std::array<double, Terms> c{first};
  for (std::size_t k = 1; k < Terms; ++k) {
    c[k] = next(c[k - 1], static_cast<double>(k));
  }
  return c;
}

constexpr double turn = 2 * pi;
constexpr auto exp2_series =
    series<14>(1, [](double last, double k) { return last * std::numbers::ln2 / k; });
constexpr auto sine_series = series<8>(
    turn, [](double last, double k) { return -last * turn * turn / (2 * k * (2 * k + 1)); });
constexpr auto cosine_series = series<10>(
    1, [](double last, double k) { return -last * turn * turn / (2 * k * (2 * k - 1)); });
/// atanh(x)/x in powers of x², and atan(x)/x in powers of −x².
constexpr auto odd_reciprocals = series<12>(1, [](double, double k) { return 1 / (2 * k + 1); });

/// The sine of `turns` plus a whole number of quarter turns.
double shifted_sine(double turns, int quarters) {
  if (!(std::abs(turns) < 0x1p50)) {
    turns = 0;
  }
  const double nearest = std::floor(turns * 4 + 0.5);
  const double rest = turns - nearest * 0.25;
  const auto quadrant = static_cast<std::int64_t>(nearest) + quarters;
  const double value = (quadrant & 1) != 0 ? polynomial(cosine_series, rest * rest)
                                           : polynomial(sine_series, rest * rest) * rest;
  return (quadrant & 2) != 0 ? 0 - value : value;
}

}  // namespace

double exp2(double x) {
  x = x > -1000 ? std::min(x, 1000.0) : -1000;
  const double whole = std::floor(x + 0.5);
  const auto power = static_cast<std::uint64_t>(whole_number(whole) + 1023) << 52;
  return polynomial(exp2_series, x - whole) * bits_as<double>(power);
}

double log2(double x) {
  if (!(x > 0)) {
    return -1074;
  }
  int exponent = 0;
  double mantissa = std::frexp(std::min(x, 0x1p1023), &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  const double s = (mantissa - 1) / (mantissa + 1);
  return exponent + 2 * std::numbers::log2e * s * polynomial(odd_reciprocals, s * s);
}

double sin_turns(double turns) { return shifted_sine(turns, 0); }

double cos_turns(double turns) { return shifted_sine(turns, 1); }

double atan2_turns(double y, double x) {
  const double larger = std::max(std::abs(x), std::abs(y));
  if (!(larger > 0)) {
    return 0;
  }
  // Halving the angle twice brings the tangent under 0.2, where the series is short.
  double tangent = std::min(std::abs(x), std::abs(y)) / larger;
  tangent /= 1 + std::sqrt(1 + tangent * tangent);
  tangent /= 1 + std::sqrt(1 + tangent * tangent);
  double angle = 4 * tangent * polynomial(odd_reciprocals, -tangent * tangent) / turn;
  if (std::abs(y) > std::abs(x)) {
    angle = 0.25 - angle;
  }
  if (x < 0) {
    angle = 0.5 - angle;
  }
  return y < 0 ? -angle : angle;
}

}  // namespace quern::math
