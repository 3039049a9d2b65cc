#include "app/ui/view.h"

#include <algorithm>
#include <cmath>

#include "engine/patch/validate.h"

namespace quern::ui {
namespace {

int held_within(int index, std::size_t count) {
  return std::max(std::min(index, static_cast<int>(count) - 1), 0);
}

int interest(LaneId lane, const Step& step) {
  const int shown =
      !step.draw ? 0 : 2 + (step.draw->lcg ? 4 : 0) + (step.draw->curve.empty() ? 0 : 2);
  return shown + (lane == LaneId::pitch || lane == LaneId::frequency ? 1 : 0);
}

}  // namespace

void View::select_stream(const Patch& patch, int index) {
  stream = held_within(index, patch.streams.size());
  const Stream* selected = stream_in(patch);
  int best = -1;
  for (const LaneId id : all_lanes) {
    if (!selected || !selected->lanes[id]) {
      continue;
    }
    const std::vector<Step>& steps = selected->lanes[id]->steps;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (interest(id, steps[i]) > best) {
        best = interest(id, steps[i]);
        lane = id;
        step = static_cast<int>(i);
      }
    }
  }
  if (selected) {
    source = static_cast<int>(std::lround(lane_bounds(*selected, LaneId::source).low));
    envelope = static_cast<int>(std::lround(lane_bounds(*selected, LaneId::envelope).low));
  }
  keep_within(patch);
}

void View::keep_within(const Patch& patch) {
  stream = held_within(stream, patch.streams.size());
  source = held_within(source, patch.sources.size());
  envelope = held_within(envelope, patch.envelopes.size());
  const Lane* selected = lane_in(patch);
  step = held_within(step, selected ? selected->steps.size() : 1);
}

const Stream* View::stream_in(const Patch& patch) const {
  return stream < static_cast<int>(patch.streams.size()) ? &patch.streams[stream] : nullptr;
}

const Lane* View::lane_in(const Patch& patch) const {
  const Stream* selected = stream_in(patch);
  return selected && selected->lanes[lane] ? &*selected->lanes[lane] : nullptr;
}

const Step* View::step_in(const Patch& patch) const {
  const Lane* selected = lane_in(patch);
  return selected && step < static_cast<int>(selected->steps.size()) ? &selected->steps[step]
                                                                     : nullptr;
}

}  // namespace quern::ui
