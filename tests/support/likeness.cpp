#include "tests/support/likeness.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <vector>

#include "engine/dsp/fft.h"

namespace quern::test {
namespace {

constexpr std::size_t window = 32768;
constexpr int lowest_band = -16;  // thirds of an octave from 1 kHz
constexpr int band_count = 29;

std::vector<double> band_powers(const Audio& sound) {
  // Squared Hann windows a quarter apart weigh all samples alike.
  constexpr std::size_t hop = window / 4;
  std::vector<float> hann(window);
  std::vector<long> bands(window / 2);
  for (std::size_t n = 1; n < window; ++n) {
    const double share = static_cast<double>(n) / window;
    hann[n] = static_cast<float>(std::pow(std::sin(std::numbers::pi * share), 2));
    if (n < bands.size()) {
      bands[n] = std::lround(3 * std::log2(share * sound.rate / 1000)) - lowest_band;
    }
  }
  RealFft fft(window);
  std::vector<float> frame(window);
  std::vector<std::complex<float>> bins(window / 2 + 1);
  std::vector<double> powers(band_count);
  for (const std::vector<float>& channel : sound.channels) {
    std::vector<float> padded(channel.size() + 2 * window);
    std::copy(channel.begin(), channel.end(), padded.data() + window);
    for (std::size_t start = hop; start + window <= padded.size(); start += hop) {
      std::transform(hann.begin(), hann.end(), padded.data() + start, frame.begin(),
                     std::multiplies<>());
      fft.forward(frame, bins);
      for (std::size_t k = 1; k < bands.size(); ++k) {
        if (bands[k] >= 0 && bands[k] < band_count) {
          powers[static_cast<std::size_t>(bands[k])] += std::norm(bins[k]);
        }
      }
    }
  }
  for (double& power : powers) {
    power /= static_cast<double>(sound.frames() * sound.channels.size());
  }
  return powers;
}

}  // namespace

double srr_db(const Audio& original, const Audio& render) {
  double signal = 0;
  double residual = 0;
  for (std::size_t c = 0; c < render.channels.size(); ++c) {
    const std::vector<float>& wanted = original.channels[c % original.channels.size()];
    for (std::size_t n = 0; n < render.frames(); ++n) {
      const double sample = n < wanted.size() ? wanted[n] : 0;
      const double error = sample - render.channels[c][n];
      signal += sample * sample;
      residual += error * error;
    }
  }
  return 10 * std::log10(signal / residual);
}

double third_octave_distance_db(const Audio& original, const Audio& other) {
  const std::vector<double> wanted = band_powers(original);
  const std::vector<double> found = band_powers(other);
  const double strongest = *std::max_element(wanted.begin(), wanted.end());
  double squares = 0;
  int bands = 0;
  for (std::size_t band = 0; band < wanted.size(); ++band) {
    if (wanted[band] >= strongest / 1000) {
      squares += std::pow(10 * std::log10(found[band] / wanted[band]), 2);
      ++bands;
    }
  }
  return std::sqrt(squares / bands);
}

}  // namespace quern::test
