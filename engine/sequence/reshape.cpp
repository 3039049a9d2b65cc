#include "engine/sequence/reshape.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"
#include "engine/patch/lane.h"
#include "engine/sequence/beat.h"

namespace quern {
namespace {

double fraction(double x) { return x - std::floor(x); }

double lfo_value(const image::Follow& follow, double time, const Clock& clock) {
  const double cycles = follow.lfo_beats > 0
                            ? clock.tick_at(time) / (ticks_per_beat * follow.lfo_beats)
                            : time * follow.lfo_hz;
  const double turns = cycles + follow.lfo_turns;
  // A grain that falls on an edge must get the side after it, however its time was rounded.
  const double past_edge = fraction(turns + instant) - instant;
  switch (static_cast<LfoShape>(follow.lfo_shape & 3)) {
    case LfoShape::triangle:
      return 1 - 4 * std::abs(fraction(turns + 0.25) - 0.5);
    case LfoShape::saw:
      return std::max(-1.0, 2 * past_edge - 1);
    case LfoShape::square:
      return past_edge + instant < 0.5 ? 1 : -1;
    default:
      return math::sin_turns(turns);
  }
}

double mapped(image::Block block, const image::Follow& follow, double x) {
  if (follow.mapping == static_cast<int>(Mapping::points)) {
    return follow.points.count > 0 ? along_points(block[follow.points], x) : x;
  }
  if (follow.mapping == static_cast<int>(Mapping::reciprocal)) {
    return follow.factor / (x == 0 ? 1e-100 : x) + follow.shift;
  }
  return follow.factor * x + follow.shift;
}

double combined(const image::Follow& follow, double own, double followed) {
  if (follow.combine == static_cast<int>(Combine::add)) {
    return own + followed;
  }
  return follow.combine == static_cast<int>(Combine::multiply) ? own * followed : followed;
}

double nearest_degree(std::span<const double> degrees, double root, double semitones) {
  const double period = degrees.back();
  const double base = period * std::floor((semitones - root) / period);
  const double rest = semitones - root - base;
  const auto above = std::lower_bound(degrees.begin() + 1, degrees.end() - 1, rest);
  const double below = *(above - 1);
  return root + base + (rest - below <= *above - rest ? below : *above);
}

double tuned(image::Block block, const image::Lane& lane, double value) {
  const std::span<const double> degrees = block[lane.tuning.degrees];
  if (lane.id != LaneId::frequency) {
    return nearest_degree(degrees, lane.tuning.root, value);
  }
  if (!(value > 0)) {
    return value;
  }
  const double semitones = math::hz_to_note(value) - math::middle_c_note;
  return math::note_to_hz(math::middle_c_note +
                          nearest_degree(degrees, lane.tuning.root, semitones));
}

}  // namespace

double reshaped_value(image::Block block, const image::Lane& lane, double value, const Grain& grain,
                      const Clock& clock) {
  if (const image::Follow& follow = lane.follow; follow.leader != image::Leader::none) {
    const double x = follow.leader == image::Leader::lane ? grain[follow.lane]
                                                          : lfo_value(follow, grain.time, clock);
    value = combined(follow, value, mapped(block, follow, x));
  }
  return lane.tuning.degrees.count > 1 ? tuned(block, lane, value) : value;
}

}  // namespace quern
