#include "tests/support/measure.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numbers>
#include <utility>

namespace quern::test {
namespace {

using Complex = std::complex<double>;
constexpr double turn = 2 * std::numbers::pi;

/// The samples under the seven-term Blackman–Harris window, scaled so that a sine sums to half its
/// amplitude.
std::vector<Complex> windowed(Samples x) {
  constexpr std::array terms{0.27105140069342,  -0.43329793923448, 0.21812299954311,
                             -0.06592544638803, 0.01081174209837,  -0.00077658482522,
                             0.00001388721735};
  const auto size = static_cast<double>(x.size());
  std::vector<Complex> out(x.size());
  for (std::size_t n = 0; n < x.size(); ++n) {
    const double first = std::cos(turn * static_cast<double>(n) / size);
    double earlier = first;
    double cosine = 1;
    double window = 0;
    for (const double term : terms) {
      window += term * cosine;
      earlier = std::exchange(cosine, 2 * first * cosine - earlier);
    }
    out[n] = x[n] * window / (terms[0] * size);
  }
  return out;
}

double magnitude(const std::vector<Complex>& x, double cycles_per_frame) {
  const Complex step = std::polar(1.0, -turn * cycles_per_frame);
  Complex sum;
  for (const Complex& value : x) {
    sum = sum * step + value;
  }
  return std::abs(sum);
}

void transform(std::vector<Complex>& x) {
  const std::size_t half = x.size() / 2;
  if (half == 0) {
    return;
  }
  std::vector<Complex> even(half);
  std::vector<Complex> odd(half);
  for (std::size_t k = 0; k < half; ++k) {
    even[k] = x[2 * k];
    odd[k] = x[2 * k + 1];
  }
  transform(even);
  transform(odd);
  for (std::size_t k = 0; k < half; ++k) {
    const double angle = -turn * static_cast<double>(k) / static_cast<double>(x.size());
    const Complex turned = std::polar(1.0, angle) * odd[k];
    x[k] = even[k] + turned;
    x[k + half] = even[k] - turned;
  }
}

/// The larger, where NaN is largest.
double worse(double a, double b) { return std::isnan(a) || a > b ? a : b; }

}  // namespace

double decibels(double gain) { return 20 * std::log10(std::max(gain, 1e-30)); }

double peak(Samples x) {
  double largest = 0;
  for (const float value : x) {
    largest = worse(largest, std::abs(value));
  }
  return largest;
}

double rms(Samples x) {
  double energy = 0;
  for (const double value : x) {
    energy += value * value;
  }
  return std::sqrt(energy / static_cast<double>(std::max<std::size_t>(x.size(), 1)));
}

double largest_step(Samples x) {
  return x.empty() ? 0 : largest_difference(x.first(x.size() - 1), x.subspan(1));
}

double largest_difference(Samples a, Samples b) {
  double largest = a.size() == b.size() ? 0 : INFINITY;
  for (std::size_t n = 0; n < std::min(a.size(), b.size()); ++n) {
    largest = worse(largest, std::abs(static_cast<double>(a[n]) - b[n]));
  }
  return largest;
}

double error_db(Samples a, Samples reference) {
  if (a.size() != reference.size()) {
    return INFINITY;
  }
  std::vector<float> difference(a.size());
  std::transform(a.begin(), a.end(), reference.begin(), difference.begin(), std::minus<>());
  return decibels(rms(difference) / rms(reference));
}

std::vector<float> sine(double hz, double rate, int frames, double amplitude) {
  std::vector<float> x(frames);
  for (int n = 0; n < frames; ++n) {
    x[n] = static_cast<float>(amplitude * std::sin(turn * hz * n / rate));
  }
  return x;
}

double amplitude_at(Samples x, double hz, double rate) {
  return (hz == 0 ? 1 : 2) * magnitude(windowed(x), hz / rate);
}

double frequency_near(Samples x, double near_hz, double reach_hz, double rate) {
  const auto shaped = windowed(x);
  double best = near_hz;
  double step = std::min(reach_hz, 2 * rate / static_cast<double>(x.size()));
  for (int pass = 0; pass < 12; ++pass) {
    const double centre = best;
    const int count = static_cast<int>(std::ceil(reach_hz / step));
    double strongest = -1;
    for (int k = -count; k <= count; ++k) {
      const double level = magnitude(shaped, (centre + k * step) / rate);
      if (level > strongest) {
        strongest = level;
        best = centre + k * step;
      }
    }
    reach_hz = step;
    step /= 3;
  }
  return best;
}

std::vector<double> spectrum(Samples x) {
  auto bins = windowed(x);
  transform(bins);
  std::vector<double> amplitudes(x.size() / 2 + 1);
  for (std::size_t k = 0; k < amplitudes.size(); ++k) {
    amplitudes[k] = (k == 0 ? 1 : 2) * std::abs(bins[k]);
  }
  return amplitudes;
}

double strongest_other(Samples x, std::span<const double> wanted_hz, double rate) {
  const auto amplitudes = spectrum(x);
  const double bin_hz = rate / static_cast<double>(x.size());
  double strongest = 0;
  for (std::size_t k = 0; k < amplitudes.size(); ++k) {
    const auto near = [&](double hz) { return std::abs(hz / bin_hz - static_cast<double>(k)) < 8; };
    if (std::none_of(wanted_hz.begin(), wanted_hz.end(), near)) {
      strongest = worse(strongest, amplitudes[k]);
    }
  }
  return strongest;
}

}  // namespace quern::test
