#include "app/ui/inspector/histogram.h"

#include <algorithm>
#include <cmath>

namespace quern::ui {

void Histogram::follow(const Context& context, const Draw& draw, int bins) {
  const GrainFeed& feed = context.studio.grains();
  const View& view = context.view;
  const Subject subject{context.studio.document().identity(), view.stream, view.lane, view.step,
                        feed.previewing()};
  GrainEvents events = context.piece_grains();
  if (subject != subject_ || feed.previewing()) {
    counts_.assign(static_cast<std::size_t>(bins), 0);
  } else {
    events = events.newest(feed.received() - received_);
    if (draw != draw_ || static_cast<int>(counts_.size()) != bins) {
      // Grains from before an edit say nothing of the new curve.
      counts_.assign(static_cast<std::size_t>(bins), 0);
    } else if (!draw.keyframes.empty() && feed.received() != received_) {
      for (float& count : counts_) {
        count *= 0.97F;  // The curve moves on, so old grains must count less.
      }
    }
  }
  subject_ = subject;
  draw_ = draw;
  received_ = feed.received();
  for (const GrainEvent& event : events) {
    if (context.from_selected_step(event)) {
      add(context.lane_value(event, view.lane), event.weight);
    }
  }
}

void Histogram::add(double value, float weight) {
  const Range range = draw_.range;
  const double share = draw_.log ? std::log(value / range.low) / std::log(range.high / range.low)
                                 : (value - range.low) / (range.high - range.low);
  if (share > -1e-6 && share < 1 + 1e-6) {
    const auto bins = static_cast<double>(counts_.size());
    counts_[static_cast<std::size_t>(std::clamp(share * bins + 1e-4, 0.0, bins - 1))] += weight;
  }
}

}  // namespace quern::ui
