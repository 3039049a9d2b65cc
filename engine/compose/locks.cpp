// Carries locked streams and lanes over to a new piece. A locked lane may reach its sources by any
// draw or mapping, so they keep their indices, and the new piece's sources move out of their way.
#include <algorithm>

#include "engine/compose/generator.h"
#include "engine/patch/validate.h"

namespace quern {
namespace {

/// The locked lanes, and the lanes that those follow.
PerLane<bool> kept_lanes(const Stream& stream) {
  PerLane<bool> kept;
  for (const LaneId first : all_lanes) {
    const bool locked = stream.locked || (stream.lanes[first] && stream.lanes[first]->locked);
    for (std::optional<LaneId> id = first; locked && id && !kept[*id];
         id = leader_of(stream, *id)) {
      kept[*id] = true;
    }
  }
  return kept;
}

bool has_locks(const Stream& stream) { return kept_lanes(stream) != PerLane<bool>{}; }

/// Which of the patch's sources, or envelopes, the locks can reach.
std::vector<bool> reached(const Patch& patch, LaneId id, std::size_t count) {
  std::vector<bool> used(count);
  for (const Stream& stream : patch.streams) {
    if (kept_lanes(stream)[id]) {
      const Range bounds = lane_bounds(stream, id);
      std::fill(used.begin() + static_cast<int>(bounds.low),
                used.begin() + static_cast<int>(bounds.high) + 1, true);
    }
    if (id == LaneId::source && stream.locked) {
      if (stream.trigger == Trigger::crossings || stream.signal != 0) {
        used[stream.signal] = true;
      }
      if (stream.modulator) {
        used[*stream.modulator] = true;
      }
    }
  }
  return used;
}

/// Makes a list with the `pinned` items of `old` in their places. The items that the new streams
/// use, each by one number, fill the places between.
template <typename T>
std::vector<T> merged(const std::vector<T>& old, std::vector<bool> pinned,
                      const std::vector<T>& own, const std::vector<Stream*>& streams, LaneId id,
                      std::size_t limit) {
  std::vector<T> items;
  for (std::size_t i = 0; i < old.size(); ++i) {
    if (pinned[i]) {
      items.resize(i);
      items.push_back(old[i]);
    }
  }
  pinned.resize(limit);
  for (Stream* stream : streams) {
    std::optional<Lane>& lane = stream->lanes[id];
    const T& item = own[lane ? static_cast<std::size_t>(lane->steps[0].value) : 0];
    auto index =
        static_cast<std::size_t>(std::find(items.begin(), items.end(), item) - items.begin());
    if (index == items.size() || !pinned[index]) {
      const auto free = std::find(pinned.begin(), pinned.end(), false);
      index = free == pinned.end() ? 0 : static_cast<std::size_t>(free - pinned.begin());
      items.resize(std::max(items.size(), index + 1));
      items[index] = pinned[index] ? items[index] : item;
      pinned[index] = true;
    }
    lane = index > 0 ? std::optional(fixed_lane(static_cast<double>(index))) : std::nullopt;
  }
  return items;
}

}  // namespace

Patch generate_keeping_locks(std::uint32_t seed, const Patch& current) {
  Patch patch = generate(seed);
  if (std::none_of(current.streams.begin(), current.streams.end(), has_locks)) {
    return patch;
  }

  // Each old stream with locks meets the new one in its place. Past the new piece's last stream,
  // locked lanes get a copy of one to live in.
  const std::vector<Stream> fresh = patch.streams;
  std::vector<const Stream*> olds(fresh.size());
  for (std::size_t i = 0; i < current.streams.size(); ++i) {
    if (const Stream& old = current.streams[i]; has_locks(old) && i < fresh.size()) {
      olds[i] = &old;
    } else if (has_locks(old)) {
      olds.push_back(&old);
      patch.streams.push_back(fresh[i % fresh.size()]);
    }
  }
  const auto choosing_their_own = [&](LaneId id) {
    std::vector<Stream*> streams;
    for (std::size_t i = 0; i < olds.size(); ++i) {
      if (olds[i] == nullptr || !kept_lanes(*olds[i])[id]) {
        streams.push_back(&patch.streams[i]);
      }
    }
    return streams;
  };
  patch.sources =
      merged(current.sources, reached(current, LaneId::source, current.sources.size()),
             patch.sources, choosing_their_own(LaneId::source), LaneId::source, limits::sources);
  patch.envelopes = merged(
      current.envelopes, reached(current, LaneId::envelope, current.envelopes.size()),
      patch.envelopes, choosing_their_own(LaneId::envelope), LaneId::envelope, limits::envelopes);

  for (std::size_t i = 0; i < olds.size(); ++i) {
    if (olds[i] != nullptr && olds[i]->locked) {
      patch.streams[i] = *olds[i];
      // Its keyframes and its window were written for that timeline.
      patch.timeline = current.timeline.length > 0 ? current.timeline : patch.timeline;
    } else if (olds[i] != nullptr) {
      const PerLane<bool> kept = kept_lanes(*olds[i]);
      for (const LaneId id : all_lanes) {
        if (kept[id]) {
          patch.streams[i].lanes[id] = olds[i]->lanes[id];
        }
      }
    }
  }
  return patch;
}

}  // namespace quern
