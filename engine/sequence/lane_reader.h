#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include "engine/dsp/random.h"
#include "engine/sequence/context.h"
#include "engine/sequence/reshape.h"
#include "engine/sequence/sequencer.h"

namespace quern {

/// Reads a stream's lanes into a grain. It writes only the lanes that vary, so the same grain must
/// be passed each time. Its place follows from two counts, so it can be put anywhere at once.
class LaneReader {
 public:
  /// `salt` gives this reader random numbers of its own. Writes the fixed lanes, and the steps that
  /// were read last.
  void place(image::Block block, std::uint64_t salt, std::uint64_t triggers, std::uint64_t grains,
             SequencedGrain& out);

  /// For the grain at `out.grain.time`. Copies after the first skip the lanes that they share.
  void read(Context& context, bool first_copy, SequencedGrain& out) {
    for (const image::Lane& lane : lanes_) {
      if (first_copy || lane.per_trigger == 0) {
        read_lane(context, lane, out);
      }
    }
  }

  /// The same for a first copy, leaving the lanes in `kept` as they are.
  void read_except(Context& context, LaneMask kept, SequencedGrain& out);

 private:
  struct Cursor {
    std::uint64_t pass = 0;  ///< How often the next step has been read.
    std::uint32_t step = 0;
  };

  void read_lane(Context& context, const image::Lane& lane, SequencedGrain& out) {
    Cursor& cursor = cursors_[lane.id];
    const std::uint32_t index = cursor.step;
    const image::Step& step = block_[lane.steps][index];
    double value = step.spread.low;
    if (step.kind == image::StepKind::even) {
      value +=
          unit_interval(random_bits(step.key + salt_, cursor.pass)) * (step.spread.high - value);
    } else if (step.kind != image::StepKind::number) {
      value = draw(context, step, cursor.pass, out.grain.time);
    }
    const bool last = index + 1 == lane.steps.count;
    cursor = {cursor.pass + (last ? 1 : 0), last ? 0 : index + 1};
    if (lane.reshaped != 0) {
      value = reshaped_value(block_, lane, value, out.grain, context.clock);
    }
    out.grain[lane.id] =
        image::hold(lane.whole != 0 ? std::floor(value + 0.5) : value, lane.bounds);
    out.steps[lane.id] = static_cast<std::uint8_t>(index);
  }

  double draw(Context& context, const image::Step& step, std::uint64_t pass, double time) const;

  image::Block block_;
  std::span<const image::Lane> lanes_;
  std::uint64_t salt_ = 0;
  PerLane<Cursor> cursors_;
};

}  // namespace quern
