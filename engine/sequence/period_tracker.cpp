#include "engine/sequence/period_tracker.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/sequence/image.h"

namespace quern {
namespace {

// The search runs on a copy at about 12 kHz, and only its result is refined at the full rate.
constexpr double coarse_rate = 12000;
constexpr int most_thinning = 16;
constexpr int window = 256;
constexpr int longest_lag = 256;
constexpr int shortest_lag = 6;
constexpr double clear_dip = 0.15;
constexpr double weakest_dip = 0.35;
constexpr double seconds_between_measures = 0.02;

using Coarse = std::array<float, window + longest_lag>;

class LoopReader {
 public:
  LoopReader(std::span<const float> samples, std::size_t frame)
      : samples_(samples), at_(frame % samples.size()) {}

  float next() {
    const float sample = samples_[at_];
    at_ = at_ + 1 < samples_.size() ? at_ + 1 : 0;
    return sample;
  }

 private:
  std::span<const float> samples_;
  std::size_t at_;
};

float coarse_difference(const Coarse& x, int lag) {
  std::array<float, 4> sums{};
  for (int i = 0; i < window; i += 4) {
    for (int k = 0; k < 4; ++k) {
      const float difference = x[i + k] - x[i + k + lag];
      sums[k] += difference * difference;
    }
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// The bottom of the first clear dip, or else of the deepest. 0 if even that is shallow.
int coarse_lag(const Coarse& x) {
  double sum = 0;
  double lowest = weakest_dip;
  int best = 0;
  for (int lag = 1; lag <= longest_lag; ++lag) {
    const double difference = coarse_difference(x, lag);
    sum += difference;
    const double dip = sum > 0 ? difference * lag / sum : 1;
    if (lag >= shortest_lag && dip < lowest) {
      lowest = dip;
      best = lag;
    } else if (lowest < clear_dip) {
      break;
    }
  }
  return best;
}

double refined_lag(std::span<const float> samples, std::size_t start, int around, int reach) {
  std::array<double, 2 * most_thinning + 3> differences{};
  const int first = around - reach - 1;
  const int count = 2 * reach + 3;
  for (int k = 0; k < count; ++k) {
    LoopReader early(samples, start);
    LoopReader late(samples, start + static_cast<std::size_t>(first + k));
    for (int i = 0; i < window * reach; ++i) {
      const double difference = early.next() - late.next();
      differences[k] += difference * difference;
    }
  }
  const double* best = std::min_element(&differences[1], &differences[count - 1]);
  const double bend = best[-1] - 2 * best[0] + best[1];
  const double shift = bend > 0 ? image::hold((best[-1] - best[1]) / (2 * bend), {-1, 1}) : 0;
  return first + static_cast<int>(best - differences.data()) + shift;
}

}  // namespace

double detect_period(const SourceView& recording, double frame) {
  const std::span<const float> samples = recording.samples(0);
  const auto frames = static_cast<double>(samples.size());
  const auto start = static_cast<std::size_t>(
      image::hold(frame - frames * std::floor(frame / frames), {0, frames - 1}));
  const auto thinning = static_cast<int>(
      image::hold(std::round(recording.shape.rate / coarse_rate), {1, most_thinning}));
  Coarse coarse{};
  LoopReader reader(samples, start);
  for (float& sample : coarse) {
    for (int k = 0; k < thinning; ++k) {
      sample += reader.next();
    }
  }
  const int lag = coarse_lag(coarse);
  return lag == 0 ? 0 : refined_lag(samples, start, lag * thinning, thinning);
}

double PeriodTracker::period(const SourceView& recording, double frame, double time) {
  const bool moved = recording.block != measured_block_ || frame != measured_frame_;
  if (moved && time >= measured_time_ + seconds_between_measures) {
    period_ = detect_period(recording, frame);
    measured_block_ = recording.block;
    measured_frame_ = frame;
    measured_time_ = time;
  }
  return period_;
}

double PeriodTracker::mark_near(double frame) {
  mark_ = marked_ && period_ > 0 ? mark_ + period_ * std::floor((frame - mark_) / period_ + 0.5)
                                 : frame;
  marked_ = true;
  return mark_;
}

}  // namespace quern
