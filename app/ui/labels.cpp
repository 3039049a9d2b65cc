#include "app/ui/labels.h"

#include <algorithm>
#include <cmath>

#include "app/studio/sounds.h"
#include "app/ui/values.h"
#include "engine/patch/names.h"

namespace quern::ui {

std::string stream_label(const Patch& patch, int stream) {
  const std::string& name = patch.streams[stream].name;
  return name.empty() ? "Stream " + std::to_string(stream + 1) : name;
}

std::string lane_value_label(const Patch& patch, LaneId lane, double value) {
  const auto index = static_cast<std::size_t>(std::max(std::lround(value), 0L));
  if (lane == LaneId::source && index < patch.sources.size()) {
    return source_label(patch.sources[index]);
  }
  if (lane == LaneId::envelope && index < patch.envelopes.size()) {
    return pretty(name_of(patch.envelopes[index].shape.kind));
  }
  if (lane == LaneId::reverse || lane == LaneId::envelope_reverse) {
    return index == 0 ? "Forward" : "Backward";
  }
  return shown_value(parameter(lane), value);
}

}  // namespace quern::ui
