#include "engine/dsp/resampler.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr int lobes = 32;
constexpr int points_per_lobe = 512;

}  // namespace

Resampler::Resampler(double from_rate, double to_rate)
    : step_(from_rate / to_rate), cutoff_(0.92 * std::min(1.0, to_rate / from_rate)) {
  if (step_ == 1) {
    return;
  }
  kernel_.resize(lobes * points_per_lobe + 2);
  kernel_[0] = 1;
  for (int index = 1; index < lobes * points_per_lobe; ++index) {
    const double x = static_cast<double>(index) / points_per_lobe;
    const double turns = x / (2 * lobes);
    const double blackman = 0.42 + 0.5 * math::cos_turns(turns) + 0.08 * math::cos_turns(2 * turns);
    kernel_[index] = static_cast<float>(blackman * math::sin_turns(x / 2) / (math::pi * x));
  }
}

void Resampler::read(std::span<const float> sound, std::uint64_t first,
                     std::span<float> out) const {
  std::uint64_t frame = first;
  for (float& sample : out) {
    if (step_ == 1) {
      sample = frame < sound.size() ? sound[static_cast<std::size_t>(frame)] : 0;
    } else {
      sample = at(sound, static_cast<double>(frame) * step_);
    }
    ++frame;
  }
}

float Resampler::at(std::span<const float> sound, double position) const {
  const double reach = lobes / cutoff_;
  const auto first = static_cast<std::int64_t>(std::max(0.0, std::ceil(position - reach)));
  const auto end = static_cast<std::int64_t>(
      std::min(static_cast<double>(sound.size()), std::floor(position + reach) + 1));
  double sum = 0;
  for (std::int64_t frame = first; frame < end; ++frame) {
    const double place =
        std::abs(static_cast<double>(frame) - position) * (cutoff_ * points_per_lobe);
    const auto index = static_cast<int>(place);
    const double weight = kernel_[index] + (place - index) * (kernel_[index + 1] - kernel_[index]);
    sum += weight * sound[static_cast<std::size_t>(frame)];
  }
  return static_cast<float>(sum * cutoff_);
}

}  // namespace quern
