// Checks what safety needs: offsets, indices, and the numbers that bound the work in a second.
// Any other number may be junk, because a lane's value is held within its bounds at the end.
#include <algorithm>
#include <cmath>

#include "engine/sequence/compile.h"
#include "engine/sequence/image.h"

namespace quern {
namespace {

bool within(double value, Range range) { return value >= range.low && value <= range.high; }

constexpr Range any_seconds{0, 1e12};

class BlockCheck {
 public:
  explicit BlockCheck(std::span<const std::byte> bytes)
      : block_(bytes.data()), size_(bytes.size()), unspent_(bytes.size()) {}

  /// Lists that overlap could make a small image slow to check, so together they must fit as well.
  template <typename T>
  bool fits(image::List<T> list, std::uint64_t most = UINT32_MAX) {
    const std::uint64_t bytes = std::uint64_t{list.count} * sizeof(T);
    if (list.count > most || list.offset % 8 != 0 || list.offset + bytes > size_ ||
        bytes > unspent_) {
      return false;
    }
    unspent_ -= bytes;
    return true;
  }

  template <typename T, typename Check>
  bool each(image::List<T> list, std::uint64_t most, Check check) {
    if (!fits(list, most)) {
      return false;
    }
    const std::span<const T> items = block_[list];
    return std::all_of(items.begin(), items.end(), check);
  }

 private:
  image::Block block_;
  std::uint64_t size_;
  std::uint64_t unspent_;
};

bool is_lane(LaneId id) { return static_cast<std::size_t>(id) < lane_count; }

/// Whether a lane may take this value.
bool is_value(const image::Header& header, LaneId id, double value) {
  const double count = id == LaneId::source     ? header.sources.count
                       : id == LaneId::envelope ? header.envelope_count
                                                : HUGE_VAL;
  return within(value, parameter(id).allowed) && (value == 0 || value < count) &&
         (parameter(id).taper != Taper::whole || value == std::floor(value));
}

bool is_valid_step(BlockCheck& check, const image::Step& step) {
  const auto valid_spread = [&](const image::Spread& spread) { return check.fits(spread.sums); };
  return valid_spread(step.spread) && check.each(step.keyframes, limits::keyframes, valid_spread);
}

bool is_valid_lane(BlockCheck& check, const image::Header& header, const image::Lane& lane) {
  return is_lane(lane.id) && is_lane(lane.follow.lane) &&
         (lane.whole != 0) == (parameter(lane.id).taper == Taper::whole) &&
         is_value(header, lane.id, lane.bounds.low) &&
         is_value(header, lane.id, lane.bounds.high) && check.fits(lane.follow.points) &&
         check.fits(lane.tuning.degrees) && lane.steps.count > 0 &&
         check.each(lane.steps, limits::steps,
                    [&](const image::Step& step) { return is_valid_step(check, step); });
}

bool is_valid_notes(const image::Notes& notes) {
  return within(notes.attack_seconds, any_seconds) && within(notes.decay_seconds, any_seconds) &&
         within(notes.release_seconds, any_seconds) && within(notes.sustain, {0, 1});
}

bool is_valid_stream(const image::Header& header, std::span<const std::byte> bytes) {
  if (bytes.size() < sizeof(image::Stream)) {
    return false;
  }
  BlockCheck check(bytes);
  const auto& stream = image::Block(bytes.data()).head<image::Stream>();
  double cycles = 0;
  const bool gaps = check.each(stream.gaps, limits::highest_harmonic, [&](double gap) {
    cycles += gap;
    return within(gap, {0, 1});
  });
  std::uint64_t seen = 0;
  const bool lanes = check.each(stream.lanes, lane_count, [&](const image::Lane& lane) {
    if (!is_valid_lane(check, header, lane)) {
      return false;
    }
    const std::uint64_t before = seen;
    seen |= std::uint64_t{1} << static_cast<int>(lane.id);
    return seen != before;
  });
  return gaps && (stream.gaps.count == 0 || cycles > 0.5) && lanes &&
         stream.timing <= image::Timing::manual && stream.max_grains <= limits::grains_at_once &&
         within(stream.slices, {1, 0x1p31}) && within(stream.start, any_seconds) &&
         within(stream.length, any_seconds) && is_valid_notes(stream.notes) &&
         std::all_of(all_lanes.begin(), all_lanes.end(),
                     [&](LaneId id) { return is_value(header, id, stream.fixed[id]); });
}

}  // namespace

bool is_valid_image(std::span<const std::byte> image) {
  if (image.size() < sizeof(image::Header) ||
      reinterpret_cast<std::uintptr_t>(image.data()) % 8 != 0) {
    return false;
  }
  const image::Block block(image.data());
  const auto& header = block.head<image::Header>();
  BlockCheck check(image);
  if (header.mark != image::signature || header.stream_count > limits::streams ||
      header.envelope_count > limits::envelopes || header.max_grains < 1 ||
      header.max_grains > limits::grains_at_once || !within(header.tempo, {1, 1e4}) ||
      !within(header.timeline_length, any_seconds) || !within(header.timeline_speed, {0, 1e4}) ||
      !check.fits(header.sources, limits::sources)) {
    return false;
  }
  return std::all_of(header.streams.begin(), header.streams.begin() + header.stream_count,
                     [&](image::List<std::byte> stream) {
                       return check.fits(stream) && is_valid_stream(header, block[stream]);
                     });
}

}  // namespace quern
