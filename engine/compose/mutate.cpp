// Mutate changes what gives a piece its character, and keeps its key, its beat and its sounds.
#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/compose/generator.h"
#include "engine/dsp/math.h"
#include "engine/dsp/random.h"
#include "engine/patch/validate.h"
#include "engine/patch/values.h"

namespace quern {
namespace {

/// From this rate up, a periodic stream's density is heard as a pitch.
constexpr double lowest_pitch_hz = 35;

class Mutation {
 public:
  Mutation(double amount, std::uint64_t key) : amount_(amount), random_(key) {}

  void change(Stream& stream) {
    for (const LaneId id : all_lanes) {
      std::optional<Lane>& lane = stream.lanes[id];
      if (lane && !lane->locked && random_.chance(0.1 + 0.7 * amount_)) {
        change(stream, id, *lane);
      }
    }
    if (!stream.lanes[LaneId::pan] && random_.chance(0.3 * amount_)) {
      const double width = snap_value(parameter(LaneId::pan), 0.1 + 0.5 * amount_);
      stream.lanes[LaneId::pan] = drawn_lane({.range = {-width, width}});
    }
  }

 private:
  void change(const Stream& stream, LaneId id, Lane& lane) {
    // Copies take neighbouring steps together, so their order is part of the sound.
    if (const auto count = static_cast<int>(lane.steps.size());
        count > 1 && !stream.lanes[LaneId::copies]) {
      const int first = random_.below(count);
      std::swap(lane.steps[first], lane.steps[(first + 1 + random_.below(count - 1)) % count]);
    }
    for (Step& step : lane.steps) {
      if (step.draw) {
        change(stream, id, lane, *step.draw);
      } else if (lane.steps.size() == 1 || random_.chance(amount_ / 2)) {
        step.value = moved(stream, id, lane, step.value, push());
      }
    }
    if (lane.follow && !lane.follow->lane && lane.follow->mapping == Mapping::scale) {
      lane.follow->lfo.phase = 45 * random_.below(8);
    }
  }

  void change(const Stream& stream, LaneId id, const Lane& lane, Draw& draw) {
    if (draw.lcg) {
      draw.lcg->seed = random_.bits() % draw.lcg->m;
    }
    if (draw.curve.size() > 1 && draw.quantize == 0) {
      std::rotate(draw.curve.begin(), draw.curve.end() - 1, draw.curve.end());
    }
    // A quantiser's grid and keyframes are placed on purpose.
    if (draw.quantize > 0 || !draw.keyframes.empty()) {
      return;
    }
    const double by = push();
    const double low = moved(stream, id, lane, draw.range.low, by);
    const double high = moved(stream, id, lane, draw.range.high, by);
    if (low <= high && (!draw.log || low > 0)) {
      draw.range = {low, high};
    }
  }

  /// Up to the amount either way, and never close to 0.
  double push() {
    const double size = amount_ * random_.between(0.3, 1);
    return random_.chance(0.5) ? size : -size;
  }

  static double moved(const Stream& stream, LaneId id, const Lane& lane, double value, double by) {
    const double octaves = std::abs(by) > 0.6 ? std::copysign(1.0, by) : 0;
    const Parameter& row = parameter(id);
    double result = value;
    switch (id) {
      case LaneId::ticks:
        result = std::fmod(value, 2) == 0 || octaves > 0 ? value * math::exp2(octaves) : value;
        break;
      case LaneId::pitch:
        result += lane.tuning ? std::round(7 * by) : 12 * octaves;
        break;
      case LaneId::frequency:
        result *= math::exp2(lane.tuning ? by / 2 : octaves);
        break;
      case LaneId::density:
        result *= math::exp2(
            stream.trigger == Trigger::periodic && value >= lowest_pitch_hz ? octaves : by);
        break;
      case LaneId::gain:
        result += 2 * by;
        break;
      case LaneId::pan:
      case LaneId::distance:
      case LaneId::resonance:
      case LaneId::drive:
        result += 0.3 * by;
        break;
      case LaneId::duration:
      case LaneId::lowpass:
      case LaneId::highpass:
      case LaneId::glide:
      case LaneId::delay:
      case LaneId::jitter:
      case LaneId::stretch:
      case LaneId::bandwidth:
      case LaneId::mod_hz:
      case LaneId::mod_amount:
        result *= math::exp2(by);
        break;
      default:
        break;
    }
    return result == value ? value : snap_value(row, result);
  }

  double amount_;
  Random random_;
};

}  // namespace

Patch mutate(const Patch& patch, double amount, std::uint32_t variation) {
  // A small amount may happen to change nothing, and a click must do something.
  constexpr std::uint64_t attempts = 64;
  for (std::uint64_t attempt = 0; amount > 0 && attempt < attempts; ++attempt) {
    Patch changed = patch;
    Mutation mutation(std::min(amount, 1.0), random_bits(variation, attempt));
    for (Stream& stream : changed.streams) {
      if (!stream.locked) {
        mutation.change(stream);
      }
    }
    if (changed != patch && validate(changed)) {
      return changed;
    }
  }
  return patch;
}

}  // namespace quern
