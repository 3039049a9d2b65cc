#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <list>
#include <utility>
#include <vector>

#include "engine/sequence/compile.h"
#include "engine/sequence/listing.h"

namespace quern::test {

using Values = std::vector<double>;
using Grains = std::vector<Grain>;

inline Lane steps(std::initializer_list<double> values) {
  Lane lane;
  for (const double value : values) {
    lane.steps.push_back({.value = value});
  }
  return lane;
}

inline Stream stream_of(Trigger trigger, std::initializer_list<std::pair<LaneId, Lane>> lanes) {
  Stream stream{.trigger = trigger};
  for (const auto& [id, lane] : lanes) {
    stream.lanes[id] = lane;
  }
  return stream;
}

/// One stream on a sine, at 120 BPM.
inline Patch patch_of(Trigger trigger, std::initializer_list<std::pair<LaneId, Lane>> lanes) {
  return {.sources = {Source{}}, .streams = {stream_of(trigger, lanes)}};
}

inline Values column(const Grains& grains, LaneId lane) {
  Values values;
  for (const Grain& grain : grains) {
    values.push_back(grain[lane]);
  }
  return values;
}

inline Values times(const Grains& grains) {
  Values values;
  for (const Grain& grain : grains) {
    values.push_back(grain.time);
  }
  return values;
}

/// The first values of a lane, at 20 grains a second.
inline Values values_of(LaneId id, const Lane& lane, std::uint64_t count) {
  return column(list_grains(patch_of(Trigger::periodic, {{id, lane}}), {.count = count}), id);
}

inline bool near(const Values& a, const Values& b, double tolerance = 1e-9) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](double x, double y) { return std::abs(x - y) <= tolerance; });
}

inline Range extent(const Values& values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return {*low, *high};
}

/// A sequencer with the images that it borrows.
class Playing {
 public:
  explicit Playing(const Patch& patch, std::span<const SourceView> sources = {})
      : sources_(sources) {
    sequencer_.start(keep(patch));
  }

  Sequencer* operator->() { return &sequencer_; }
  void update(const Patch& patch, When when = When::now) { sequencer_.update(keep(patch), when); }

  Grains until(double seconds) {
    Grains grains;
    while (const SequencedGrain* item = sequencer_.next(seconds)) {
      grains.push_back(item->grain);
    }
    return grains;
  }

 private:
  Program keep(const Patch& patch) {
    return {images_.emplace_back(compile_image(patch)), sources_};
  }

  std::span<const SourceView> sources_;
  std::list<std::vector<std::byte>> images_;
  Sequencer sequencer_;
};

}  // namespace quern::test
