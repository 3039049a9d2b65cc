#include "engine/project/loop_seam.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr std::uint64_t ringing_seconds = 10;
/// Short, because the loop's first beat lies under it.
constexpr std::uint64_t cross_fades_a_second = 10;

double correlation(const Audio& a, const Audio& b) {
  double aa = 0;
  double bb = 0;
  double ab = 0;
  for (std::size_t c = 0; c < a.channels.size(); ++c) {
    for (std::size_t i = 0; i < a.frames(); ++i) {
      const double x = a.channels[c][i];
      const double y = b.channels[c][i];
      aa += x * x;
      bb += y * y;
      ab += x * y;
    }
  }
  return ab > 0 ? ab / std::sqrt(aa * bb) : 0;
}

}  // namespace

LoopSeam::LoopSeam(std::uint64_t loop_frames, int rate, bool has_ended, bool limited)
    : has_ended_(has_ended), limited_(limited) {
  const auto second = static_cast<std::uint64_t>(rate);
  frames_ = static_cast<std::size_t>(
      has_ended ? std::min(loop_frames, ringing_seconds * second)
                : std::min(loop_frames / 2, second / cross_fades_a_second));
}

void LoopSeam::prepare(const Audio& head, Audio tail) {
  correlation_ = correlation(head, tail);
  tail_ = std::move(tail);
}

void LoopSeam::join(std::span<float* const> channels, std::size_t frames) {
  for (std::size_t i = 0; i < frames && joined_ < frames_; ++i, ++joined_) {
    const double along = static_cast<double>(joined_) / static_cast<double>(frames_);
    double head_gain = 1;
    double tail_gain = std::min(1.0, 10 * (1 - along));  // In case it is still ringing by then.
    if (!has_ended_) {
      const double in = math::sin_turns(along / 4);
      const double out = math::cos_turns(along / 4);
      // Keeps the power level, whether the two are alike, as in a rhythm, or not, as in a cloud.
      const double scale = 1 / std::sqrt(1 + 2 * in * out * correlation_);
      head_gain = in * scale;
      tail_gain = out * scale;
    }
    for (std::size_t c = 0; c < channels.size(); ++c) {
      const double sum = head_gain * channels[c][i] + tail_gain * tail_.channels[c][joined_];
      channels[c][i] = static_cast<float>(limited_ ? std::clamp(sum, -1.0, 1.0) : sum);
    }
  }
}

}  // namespace quern
