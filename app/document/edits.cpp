#include "app/document/edits.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/base/numbers.h"
#include "engine/patch/validate.h"

namespace quern {
namespace {

template <typename Items>
int count(const Items& items) {
  return static_cast<int>(items.size());
}

Status check_index(int index, int size, const std::string& what) {
  if (index < 0 || index >= size) {
    return Error{"There is no " + what + " " + std::to_string(index) + "."};
  }
  return {};
}

Status check_room(int size, int limit, const std::string& what) {
  if (size >= limit) {
    return Error{"A patch holds at most " + std::to_string(limit) + " " + what + "."};
  }
  return {};
}

/// Renumbers the MIDI targets in one list, such as "streams/". A negative index drops the binding.
void renumber_targets(Patch& patch, std::string_view list, const std::function<int(int)>& moved) {
  for (MidiBinding& binding : patch.midi) {
    std::string& target = binding.target;
    if (!target.starts_with(list)) {
      continue;
    }
    const std::size_t digits = std::min(target.find('/', list.size()), target.size()) - list.size();
    const auto index = parse_number(std::string_view(target).substr(list.size(), digits));
    if (!index || *index < 0 || *index >= limits::sources) {
      continue;
    }
    if (const int to = moved(static_cast<int>(*index)); to < 0) {
      target.clear();
    } else {
      target.replace(list.size(), digits, std::to_string(to));
    }
  }
  std::erase_if(patch.midi, [](const MidiBinding& binding) { return binding.target.empty(); });
}

void close_gap_in_targets(Patch& patch, std::string_view list, int removed) {
  renumber_targets(patch, list, [removed](int index) {
    return index == removed ? -1 : index - (index > removed ? 1 : 0);
  });
}

/// One index is taken out of a list, whose last index is then `last`.
struct Gap {
  int removed;
  int last;

  [[nodiscard]] double close(double index) const {
    return std::clamp<double>(std::round(index) > removed ? index - 1 : index, 0, last);
  }

  void close(Range& range, std::vector<double>& curve) const {
    const int slice = removed - static_cast<int>(range.low);
    if (count(curve) == range.high - range.low + 1 && slice >= 0 && slice < count(curve)) {
      curve.erase(curve.begin() + slice);
      if (std::none_of(curve.begin(), curve.end(), [](double weight) { return weight > 0; })) {
        curve.clear();
      }
    }
    const double low = close(range.low);
    const double high = std::round(range.high) >= removed ? range.high - 1 : range.high;
    range = {low, std::clamp<double>(high, low, last)};
  }

  void close(Stream& stream, LaneId id) const {
    if (!stream.lanes[id]) {
      return;
    }
    Lane& lane = *stream.lanes[id];
    for (Step& step : lane.steps) {
      step.value = close(step.value);
      if (step.draw) {
        close(step.draw->range, step.draw->curve);
        step.draw->log = step.draw->log && step.draw->range.low > 0;
        for (Keyframe& keyframe : step.draw->keyframes) {
          close(keyframe.range, keyframe.curve);
          step.draw->log = step.draw->log && keyframe.range.low > 0;
        }
      }
    }
    // A mapping's results cannot be renumbered.
    if (const Range bounds = lane_bounds(stream, id);
        std::round(bounds.high) > last || std::round(bounds.low) < 0) {
      lane.follow.reset();
    }
  }
};

void for_every_stream(Patch& patch, const std::function<void(Stream&)>& change) {
  std::for_each(patch.streams.begin(), patch.streams.end(), change);
  for (Scene& scene : patch.scenes) {
    std::for_each(scene.streams.begin(), scene.streams.end(), change);
  }
}

std::string unused_scene_name(const Patch& patch) {
  std::string name = "A";
  while (std::any_of(patch.scenes.begin(), patch.scenes.end(),
                     [&](const Scene& scene) { return scene.name == name; })) {
    ++name[0];
  }
  return name;
}

}  // namespace

Status add_stream(Patch& patch, Stream stream) {
  QUERN_TRY(check_room(count(patch.streams), limits::streams, "streams"));
  patch.streams.push_back(std::move(stream));
  return {};
}

Status duplicate_stream(Patch& patch, int stream) {
  QUERN_TRY(check_index(stream, count(patch.streams), "stream"));
  return add_stream(patch, patch.streams[stream]);
}

Status add_envelope(Patch& patch, Envelope envelope) {
  QUERN_TRY(check_room(count(patch.envelopes), limits::envelopes, "envelopes"));
  patch.envelopes.push_back(std::move(envelope));
  return {};
}

Status remove_stream(Patch& patch, int stream) {
  QUERN_TRY(check_index(stream, count(patch.streams), "stream"));
  patch.streams.erase(patch.streams.begin() + stream);
  close_gap_in_targets(patch, "streams/", stream);
  return {};
}

Status move_stream(Patch& patch, int from, int to) {
  QUERN_TRY(check_index(from, count(patch.streams), "stream"));
  QUERN_TRY(check_index(to, count(patch.streams), "stream"));
  const auto move = [&](std::vector<Stream>& streams) {
    // Scenes pair their streams by position, so those that have both places keep in step.
    if (std::max(from, to) < count(streams)) {
      Stream moved = std::move(streams[from]);
      streams.erase(streams.begin() + from);
      streams.insert(streams.begin() + to, std::move(moved));
    }
  };
  move(patch.streams);
  for (Scene& scene : patch.scenes) {
    move(scene.streams);
  }
  renumber_targets(patch, "streams/", [&](int index) {
    const int without = index - (index > from ? 1 : 0);
    return index == from ? to : without + (without >= to ? 1 : 0);
  });
  return {};
}

Result<int> add_source(Patch& patch, const Source& source) {
  const auto found = std::find(patch.sources.begin(), patch.sources.end(), source);
  if (found != patch.sources.end()) {
    return static_cast<int>(found - patch.sources.begin());
  }
  QUERN_TRY(check_room(count(patch.sources), limits::sources, "sources"));
  patch.sources.push_back(source);
  return count(patch.sources) - 1;
}

Status remove_source(Patch& patch, int source) {
  QUERN_TRY(check_index(source, count(patch.sources), "source"));
  if (patch.sources.size() == 1) {
    return Error{"A patch needs one source. Add another first."};
  }
  patch.sources.erase(patch.sources.begin() + source);
  const Gap gap{source, count(patch.sources) - 1};
  for_every_stream(patch, [&](Stream& stream) {
    gap.close(stream, LaneId::source);
    stream.signal = static_cast<int>(gap.close(stream.signal));
    if (stream.modulator == source) {
      stream.modulator.reset();
    } else if (stream.modulator) {
      stream.modulator = static_cast<int>(gap.close(*stream.modulator));
    }
  });
  close_gap_in_targets(patch, "sources/", source);
  return {};
}

Status remove_envelope(Patch& patch, int envelope) {
  QUERN_TRY(check_index(envelope, count(patch.envelopes), "envelope"));
  if (patch.envelopes.size() == 1) {
    return Error{"A patch needs one envelope. Add another first."};
  }
  patch.envelopes.erase(patch.envelopes.begin() + envelope);
  const Gap gap{envelope, count(patch.envelopes) - 1};
  for_every_stream(patch, [&](Stream& stream) { gap.close(stream, LaneId::envelope); });
  close_gap_in_targets(patch, "envelopes/", envelope);
  return {};
}

Status store_scene(Patch& patch, int scene) {
  if (scene == count(patch.scenes)) {
    QUERN_TRY(check_room(scene, limits::scenes, "scenes"));
    patch.scenes.push_back({.name = unused_scene_name(patch)});
  }
  QUERN_TRY(check_index(scene, count(patch.scenes), "scene"));
  patch.scenes[scene].streams = patch.streams;
  return {};
}

Status recall_scene(Patch& patch, int scene) {
  QUERN_TRY(check_index(scene, count(patch.scenes), "scene"));
  patch.streams = patch.scenes[scene].streams;
  return {};
}

Status rename_scene(Patch& patch, int scene, std::string name) {
  QUERN_TRY(check_index(scene, count(patch.scenes), "scene"));
  patch.scenes[scene].name = std::move(name);
  return {};
}

Status remove_scene(Patch& patch, int scene) {
  QUERN_TRY(check_index(scene, count(patch.scenes), "scene"));
  patch.scenes.erase(patch.scenes.begin() + scene);
  close_gap_in_targets(patch, "scenes/", scene);
  return {};
}

Patch granulate(const Source& source, double seconds) {
  Stream cloud{.name = "Cloud", .trigger = Trigger::poisson, .normalize = true};
  // A long recording goes by at half speed. A short one is circled, so it must not race.
  cloud.scan = seconds < 1 ? 0.1 : 0.5;
  cloud.lanes[LaneId::density] = fixed_lane(50);
  cloud.lanes[LaneId::duration] = drawn_lane({.range = {60, 180}});
  cloud.lanes[LaneId::offset] = drawn_lane({.range = {0, 60}});
  cloud.lanes[LaneId::pan] = drawn_lane({.range = {-0.7, 0.7}});

  const std::size_t extension = source.name.rfind('.');
  return {.name = source.name.substr(0, extension == 0 ? std::string::npos : extension),
          .sources = {source},
          .streams = {std::move(cloud)}};
}

}  // namespace quern
