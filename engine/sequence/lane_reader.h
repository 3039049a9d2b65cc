#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "engine/dsp/random.h"
#include "engine/sequence/context.h"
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
    EvenLane* const end = even_.data() + even_count_;
    for (EvenLane* lane = even_.data() + (first_copy ? 0 : shared_count_); lane != end; ++lane) {
      const double u = unit_interval(random_bits(lane->key, lane->reads++));
      out.grain[lane->id] = std::min(lane->low + u * lane->width, lane->limit);
    }
    if (other_count_ > 0) {
      read_others(context, first_copy, out);
    }
  }

  /// In place of the first read(), leaving the lanes in `kept` as they are.
  void read_except(Context& context, LaneMask kept, SequencedGrain& out);

 private:
  /// A lane of one plain range. Dense clouds are made of these, so they skip every other check.
  struct EvenLane {
    std::uint64_t key = 0;
    std::uint64_t reads = 0;
    double low = 0;
    double width = 0;
    double limit = 0;
    LaneId id{};
  };

  struct Cursor {
    std::uint64_t pass = 0;  ///< How often the next step has been read.
    std::uint32_t step = 0;
  };

  [[nodiscard]] bool is_even(const image::Lane& lane) const;
  void read_others(Context& context, bool first_copy, SequencedGrain& out);
  void read_lane(Context& context, const image::Lane& lane, SequencedGrain& out);
  double draw(Context& context, const image::Step& step, std::uint64_t pass, double time) const;

  int even_count_ = 0;
  int shared_count_ = 0;  ///< The even lanes that copies share come first.
  int other_count_ = 0;
  std::array<EvenLane, lane_count> even_;
  std::array<const image::Lane*, lane_count> others_{};

  image::Block block_;
  std::span<const image::Lane> lanes_;
  std::uint64_t salt_ = 0;
  PerLane<Cursor> cursors_;
};

}  // namespace quern
