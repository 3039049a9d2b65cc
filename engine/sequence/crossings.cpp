#include "engine/sequence/crossings.h"

#include <algorithm>

#include "engine/sequence/clock.h"

namespace quern {
namespace {

constexpr int frames_in_search = 512;

bool rises(double before, double after) { return before <= 0 && after > 0; }

double share_before_zero(double before, double after) {
  return image::hold(before / (before - after), {0, 1});
}

}  // namespace

Crossing next_crossing(const SourceView& recording, std::uint64_t& frame) {
  const std::span<const float> left = recording.samples(0);
  const std::span<const float> right = recording.samples(recording.shape.channels > 1 ? 1 : 0);
  auto at = static_cast<std::size_t>(frame % left.size());
  double before = static_cast<double>(left[at]) + right[at];
  for (int n = 0; n < frames_in_search; ++n) {
    at = at + 1 < left.size() ? at + 1 : 0;
    const double after = static_cast<double>(left[at]) + right[at];
    ++frame;
    if (rises(before, after)) {
      return {static_cast<double>(frame - 1) + share_before_zero(before, after), true};
    }
    before = after;
  }
  return {static_cast<double>(frame), false};
}

void LiveCrossings::hear(std::span<const float> left, std::span<const float> right, double time,
                         double rate) {
  count_ = 0;
  for (std::size_t i = 0; i < left.size(); ++i) {
    const double sample = static_cast<double>(left[i]) + (i < right.size() ? right[i] : left[i]);
    if (rises(last_sample_, sample) && count_ < times_.size()) {
      // Short of the next frame, so that a crossing stays within its own quantum.
      const double share = std::min(share_before_zero(last_sample_, sample), 0.999);
      times_[count_++] = time + (static_cast<double>(i) + share) / rate;
    }
    last_sample_ = sample;
  }
}

double LiveCrossings::first_after(double time) const {
  const double* end = times_.data() + count_;
  const double* found = std::upper_bound(times_.data(), end, time);
  return found == end ? never : *found;
}

}  // namespace quern
