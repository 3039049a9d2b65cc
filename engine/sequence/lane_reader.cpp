#include "engine/sequence/lane_reader.h"

#include "engine/sequence/draw.h"

namespace quern {

void LaneReader::place(image::Block block, std::uint64_t salt, std::uint64_t triggers,
                       std::uint64_t grains, SequencedGrain& out) {
  const auto& stream = block.head<image::Stream>();
  block_ = block;
  lanes_ = block[stream.lanes];
  salt_ = salt;
  out.grain.values = stream.fixed;
  out.steps = {};
  for (const image::Lane& lane : lanes_) {
    const std::uint64_t reads = lane.per_trigger != 0 ? triggers : grains;
    const std::uint32_t count = lane.steps.count;
    cursors_[lane.id] = {reads / count, static_cast<std::uint32_t>(reads % count)};
    out.steps[lane.id] = static_cast<std::uint8_t>(reads > 0 ? (reads - 1) % count : 0);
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
