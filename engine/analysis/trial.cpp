#include "engine/analysis/trial.h"

#include <cmath>

#include "engine/sequence/listing.h"

namespace quern {
namespace {

constexpr double trial_triggers = 12000;

}  // namespace

std::vector<Event> trial_events(const Stream& stream, Patch patch) {
  patch.streams = {stream};
  const double length = patch.timeline.length;
  const double passes =
      std::ceil(trial_triggers / (stream.lanes[LaneId::density]->steps[0].value * length));
  std::vector<Event> events;
  for_each_grain(patch, {.seconds = passes * length}, {}, [&](const SequencedGrain& sequenced) {
    const Grain& grain = sequenced.grain;
    const Atom atom{.duration_ms = grain[LaneId::duration],
                    .frequency_hz = grain[LaneId::frequency],
                    .phase_degrees = grain[LaneId::phase],
                    .gain_db = grain[LaneId::gain]};
    events.push_back({.time = std::fmod(grain.time, length),
                      .frequency_hz = atom.frequency_hz,
                      .duration_ms = atom.duration_ms,
                      .energy = atom.energy() / passes});
    return true;
  });
  return events;
}

}  // namespace quern
