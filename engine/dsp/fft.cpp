#include "engine/dsp/fft.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/dsp/kissfft.h"

namespace quern {

struct RealFft::Plans {
  KissPlan forward;
  KissPlan inverse;
};

RealFft::RealFft(int size)
    : size_(size), plans_(new Plans{KissPlan(size, false), KissPlan(size, true)}) {}

RealFft::~RealFft() = default;

void RealFft::forward(std::span<const float> samples, std::span<std::complex<float>> spectrum) {
  kiss_fftr(plans_->forward.get(), samples.data(),
            reinterpret_cast<kiss_fft_cpx*>(spectrum.data()));
}

void RealFft::inverse(std::span<const std::complex<float>> spectrum, std::span<float> samples) {
  kiss_fftri(plans_->inverse.get(), reinterpret_cast<const kiss_fft_cpx*>(spectrum.data()),
             samples.data());
}

std::vector<float> amplitude_spectrum(std::span<const float> samples, int size) {
  RealFft fft(size);
  const auto full = static_cast<std::size_t>(size);
  const std::size_t length = std::min(full, samples.size());
  std::vector<float> amplitudes(full / 2 + 1);
  if (length == 0) {
    return amplitudes;
  }

  std::vector<float> window(length);
  double window_sum = 0;
  for (std::size_t n = 0; n < length; ++n) {
    const double t = (static_cast<double>(n) + 0.5) / static_cast<double>(length);
    window[n] =
        static_cast<float>(0.35875 - 0.48829 * math::cos_turns(t) +
                           0.14128 * math::cos_turns(2 * t) - 0.01168 * math::cos_turns(3 * t));
    window_sum += window[n];
  }

  std::vector<float> frame(full);
  std::vector<std::complex<float>> spectrum(amplitudes.size());
  std::vector<double> power(amplitudes.size());
  int frames = 0;
  for (std::size_t start = 0; start + length <= samples.size(); start += full / 2, ++frames) {
    for (std::size_t n = 0; n < length; ++n) {
      frame[n] = samples[start + n] * window[n];
    }
    fft.forward(frame, spectrum);
    for (std::size_t k = 0; k < power.size(); ++k) {
      const double re = spectrum[k].real();
      const double im = spectrum[k].imag();
      power[k] += re * re + im * im;
    }
  }
  for (std::size_t k = 0; k < power.size(); ++k) {
    amplitudes[k] = static_cast<float>(2 * std::sqrt(power[k] / frames) / window_sum);
  }
  return amplitudes;
}

}  // namespace quern
