#include "app/ui/inspector/histogram.h"

#include <algorithm>
#include <cmath>

namespace quern::ui {

void Histogram::follow(Context& context, const Draw& draw, int bins) {
  const GrainFeed& feed = context.studio.grains();
  const bool same = draw == draw_ && stream_ == context.view.stream && lane_ == context.view.lane &&
                    static_cast<int>(counts_.size()) == bins;
  std::size_t fresh = std::min<std::uint64_t>(feed.received() - received_, feed.events().size());
  if (!same || feed.previewing() || previewed_) {
    counts_.assign(static_cast<std::size_t>(bins), 0);
    // Grains from before an edit say nothing of the new curve.
    const bool edited = stream_ == context.view.stream && lane_ == context.view.lane && !same;
    fresh = edited && !feed.previewing() ? fresh : feed.events().size();
    draw_ = draw;
    stream_ = context.view.stream;
    lane_ = context.view.lane;
  }
  previewed_ = feed.previewing();
  received_ = feed.received();
  if (!draw.keyframes.empty() && fresh > 0 && !feed.previewing()) {
    for (float& count : counts_) {
      count *= 0.97F;  // The law moves on, so old grains must count less.
    }
  }
  std::for_each(feed.events().end() - static_cast<std::ptrdiff_t>(fresh), feed.events().end(),
                [&](const GrainEvent& event) { add(context, event); });
}

void Histogram::add(Context& context, const GrainEvent& event) {
  const Stream* stream = context.view.stream_in(context.patch());
  if (event.grain.stream != stream_ || !stream || !stream->lanes[lane_]) {
    return;
  }
  const auto count = [&](double value, float weight) {
    const Range range = draw_.range;
    const double share = draw_.log ? std::log(value / range.low) / std::log(range.high / range.low)
                                   : (value - range.low) / (range.high - range.low);
    if (share > -1e-6 && share < 1 + 1e-6) {
      const auto bins = static_cast<double>(counts_.size());
      counts_[static_cast<std::size_t>(std::clamp(share * bins + 1e-4, 0.0, bins - 1))] += weight;
    }
  };
  count(event.grain[lane_] - (lane_ == LaneId::gain ? stream->level : 0), event.weight);
  // An event does not name its step, but each of the lane's numbers has a known share of them.
  const Lane& lane = *stream->lanes[lane_];
  for (const Step& step : lane.steps) {
    if (!step.draw && !lane.follow) {
      count(step.value, -event.weight / static_cast<float>(lane.steps.size()));
    }
  }
}

}  // namespace quern::ui
