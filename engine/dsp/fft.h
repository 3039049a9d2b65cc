// Fourier transforms of real signals, by kissfft. Its tables come from math.h, so the results have
// the same bits on every platform.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

namespace quern {

/// One thread uses it. Only the constructor allocates.
class RealFft {
 public:
  /// `size` is a power of two, at least 4.
  explicit RealFft(int size);
  ~RealFft();
  RealFft(const RealFft&) = delete;
  RealFft& operator=(const RealFft&) = delete;

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int bins() const { return size_ / 2 + 1; }

  /// spectrum[k] = Σ samples[n]·exp(−2πi·k·n/size), for k below bins().
  void forward(std::span<const float> samples, std::span<std::complex<float>> spectrum);
  /// The way back, unscaled: forward and then inverse multiplies by size().
  void inverse(std::span<const std::complex<float>> spectrum, std::span<float> samples);

 private:
  struct Plans;
  int size_;
  std::unique_ptr<Plans> plans_;
};

/// Four floats that one instruction works on.
using Float4 = float __attribute__((ext_vector_type(4)));

struct Complex4 {
  Float4 re;
  Float4 im;
};

/// RealFft::forward for four signals at once, one in each lane, in about the time of one.
class RealFft4 {
 public:
  explicit RealFft4(int size);
  ~RealFft4();
  RealFft4(const RealFft4&) = delete;
  RealFft4& operator=(const RealFft4&) = delete;

  void forward(std::span<const Float4> samples, std::span<Complex4> spectrum);

 private:
  struct Plan;
  std::unique_ptr<Plan> plan_;
};

/// The amplitude in each of size/2 + 1 bins, scaled so that a sine on a bin reads its own
/// amplitude. It is the mean power of Blackman–Harris windows that overlap by half; fewer than
/// `size` samples make one shorter window.
std::vector<float> amplitude_spectrum(std::span<const float> samples, int size);

}  // namespace quern
