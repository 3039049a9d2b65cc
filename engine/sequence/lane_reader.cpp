#include "engine/sequence/lane_reader.h"

#include <cmath>

#include "engine/sequence/draw.h"
#include "engine/sequence/reshape.h"

namespace quern {

bool LaneReader::is_even(const image::Lane& lane) const {
  const image::Step& step = block_[lane.steps][0];
  return lane.steps.count == 1 && step.kind == image::StepKind::even && lane.whole == 0 &&
         lane.reshaped == 0 && lane.bounds.low <= step.spread.low &&
         step.spread.low <= step.spread.high && step.spread.high <= lane.bounds.high;
}

void LaneReader::place(image::Block block, std::uint64_t salt, std::uint64_t triggers,
                       std::uint64_t grains, SequencedGrain& out) {
  const auto& stream = block.head<image::Stream>();
  block_ = block;
  lanes_ = block[stream.lanes];
  salt_ = salt;
  out.grain.values = stream.fixed;
  out.steps = {};
  even_count_ = shared_count_ = other_count_ = 0;
  for (const image::Lane& lane : lanes_) {
    const std::uint64_t reads = lane.per_trigger != 0 ? triggers : grains;
    const std::uint32_t count = lane.steps.count;
    cursors_[lane.id] = {reads / count, static_cast<std::uint32_t>(reads % count)};
    out.steps[lane.id] = static_cast<std::uint8_t>(reads > 0 ? (reads - 1) % count : 0);
    if (!is_even(lane)) {
      others_[other_count_++] = &lane;
      continue;
    }
    const image::Step& step = block[lane.steps][0];
    const double width = step.spread.high - step.spread.low;
    even_[even_count_] = {step.key + salt,  reads,  step.spread.low, width,
                          lane.bounds.high, lane.id};
    if (lane.per_trigger != 0) {
      std::swap(even_[even_count_], even_[shared_count_++]);
    }
    ++even_count_;
  }
}

inline void LaneReader::read_lane(Context& context, const image::Lane& lane, SequencedGrain& out) {
  Cursor& cursor = cursors_[lane.id];
  const std::uint32_t index = cursor.step;
  const image::Step& step = block_[lane.steps][index];
  double value = step.kind == image::StepKind::number
                     ? step.spread.low
                     : draw(context, step, cursor.pass, out.grain.time);
  const bool last = index + 1 == lane.steps.count;
  cursor = {cursor.pass + (last ? 1 : 0), last ? 0 : index + 1};
  if (lane.reshaped != 0) {
    value = reshaped_value(block_, lane, value, out.grain, context.clock);
  }
  out.grain[lane.id] = image::hold(lane.whole != 0 ? std::floor(value + 0.5) : value, lane.bounds);
  out.steps[lane.id] = static_cast<std::uint8_t>(index);
}

void LaneReader::read_others(Context& context, bool first_copy, SequencedGrain& out) {
  for (const image::Lane* lane : std::span(others_).first(other_count_)) {
    if (first_copy || lane->per_trigger == 0) {
      read_lane(context, *lane, out);
    }
  }
}

void LaneReader::read_except(Context& context, LaneMask kept, SequencedGrain& out) {
  for (const image::Lane& lane : lanes_) {
    if ((kept & lane_bit(lane.id)) == 0) {
      read_lane(context, lane, out);
    }
  }
}

double LaneReader::draw(Context& context, const image::Step& step, std::uint64_t pass,
                        double time) const {
  const std::uint64_t key = step.key + salt_;
  if (step.kind == image::StepKind::even) {
    const double u = unit_interval(random_bits(key, pass));
    return step.spread.low + u * (step.spread.high - step.spread.low);
  }
  const auto value_at = [&](std::uint64_t index, double when, std::uint64_t reader) {
    const Fraction u =
        step.lcg.top == 0
            ? Fraction{unit_interval(random_bits(key, index)), 1}
            : Fraction{static_cast<double>(context.lcgs.value(step.lcg, index, reader)),
                       static_cast<double>(step.lcg.top)};
    return drawn_value(block_, step, u,
                       step.keyframes.count > 0 ? context.clock.timeline_at(when) : 0);
  };
  if (!(step.clock_hz > 0)) {
    return value_at(pass, time, key);
  }
  const double beats = image::hold(time * step.clock_hz, {0, 0x1p52});
  const double beat = std::floor(beats + instant);
  const auto index = static_cast<std::uint64_t>(static_cast<std::int64_t>(beat));
  const double held = value_at(index, beat / step.clock_hz, key);
  if (step.glide == 0 || beats <= beat) {
    return held;
  }
  const double coming = value_at(index + 1, (beat + 1) / step.clock_hz, key + 1);
  return held + (beats - beat) * (coming - held);
}

}  // namespace quern
