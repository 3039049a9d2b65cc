#include "engine/dsp/fft.h"

#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <numbers>

#include "engine/dsp/random.h"
#include "tests/support/measure.h"

using namespace quern;

namespace {

std::vector<float> noise(std::size_t size, std::uint64_t seed) {
  Random random(seed);
  std::vector<float> samples(size);
  std::generate(samples.begin(), samples.end(),
                [&] { return static_cast<float>(random.between(-1, 1)); });
  return samples;
}

std::complex<double> fourier_sum(const std::vector<float>& samples, std::size_t k) {
  std::complex<double> sum;
  for (std::size_t n = 0; n < samples.size(); ++n) {
    const double turns = static_cast<double>(k * n) / static_cast<double>(samples.size());
    sum += static_cast<double>(samples[n]) * std::polar(1.0, -2 * std::numbers::pi * turns);
  }
  return sum;
}

}  // namespace

TEST_CASE("The FFT gives the Fourier sum, and its inverse gives the samples back") {
  for (const int size : {4, 8, 128, 256}) {
    const std::vector<float> samples = noise(static_cast<std::size_t>(size), 1);
    RealFft fft(size);
    std::vector<std::complex<float>> spectrum(static_cast<std::size_t>(fft.bins()));
    fft.forward(samples, spectrum);
    double worst = 0;
    for (std::size_t k = 0; k < spectrum.size(); ++k) {
      worst =
          std::max(worst, std::abs(std::complex<double>(spectrum[k]) - fourier_sum(samples, k)));
    }
    CHECK(worst < 1e-5);

    std::vector<float> back(samples.size());
    fft.inverse(spectrum, back);
    for (float& sample : back) {
      sample /= static_cast<float>(size);
    }
    CHECK(test::largest_difference(back, samples) < 1e-6);
  }
}

TEST_CASE("Each lane of the fourfold FFT gives the Fourier sum of its own signal") {
  constexpr std::size_t size = 64;
  std::vector<Float4> lanes(size);
  for (int lane = 0; lane < 4; ++lane) {
    const std::vector<float> samples = noise(size, static_cast<std::uint64_t>(lane));
    for (std::size_t n = 0; n < size; ++n) {
      lanes[n][lane] = samples[n];
    }
  }
  std::vector<Complex4> spectrum(size / 2 + 1);
  RealFft4(size).forward(lanes, spectrum);
  double worst = 0;
  for (int lane = 0; lane < 4; ++lane) {
    const std::vector<float> samples = noise(size, static_cast<std::uint64_t>(lane));
    for (std::size_t k = 0; k < spectrum.size(); ++k) {
      const std::complex<double> bin(spectrum[k].re[lane], spectrum[k].im[lane]);
      worst = std::max(worst, std::abs(bin - fourier_sum(samples, k)));
    }
  }
  CHECK(worst < 1e-5);
}

TEST_CASE("A sine on a bin reads its own amplitude, however long it is") {
  for (const int frames : {300, 1024, 5000}) {
    CHECK(std::abs(amplitude_spectrum(test::sine(100, 1024, frames, 0.25), 1024)[100] - 0.25) <
          1e-4);
  }
  CHECK(amplitude_spectrum({}, 16) == std::vector<float>(9));
}
