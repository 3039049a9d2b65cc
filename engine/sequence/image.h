// The layout of a compiled patch: a Header, then one self-contained block for each stream. Fields
// have fixed widths and there is no padding, so equal patches give equal bytes everywhere.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/limits.h"
#include "engine/grain/envelope.h"
#include "engine/grain/parameters.h"

namespace quern::image {

/// `count` items that start `offset` bytes into the block that holds the list.
template <typename T>
struct List {
  std::uint32_t offset = 0;
  std::uint32_t count = 0;
};

class Block {
 public:
  Block() = default;
  explicit Block(const std::byte* base) : base_(base) {}

  template <typename T>
  [[nodiscard]] const T& head() const {
    return *reinterpret_cast<const T*>(base_);
  }
  template <typename T>
  std::span<const T> operator[](List<T> list) const {
    return {reinterpret_cast<const T*>(base_ + list.offset), list.count};
  }

 private:
  const std::byte* base_ = nullptr;
};

/// A range and a curve: those of a draw, or of one of its keyframes.
struct Spread {
  double time = 0;
  double low = 0;
  double high = 0;
  double octaves = 0;  ///< log2(high/low) for a logarithmic draw.
  double slices = 0;
  List<double> sums;  ///< The running sum of the weights, up to the last that is not 0.
};

struct Lcg {
  std::uint32_t a = 0;
  std::uint32_t c = 0;
  std::uint32_t top = 0;  ///< m − 1. 0 stands for no LCG.
  std::uint32_t seed = 0;
  bool operator==(const Lcg&) const = default;
};

enum class StepKind : std::uint32_t {
  number,  ///< spread.low
  even,    ///< The commonest draw: a range and nothing else.
  draw,
};

struct Step {
  StepKind kind = StepKind::number;
  std::uint16_t log = 0;
  std::uint16_t glide = 0;
  std::uint64_t key = 0;  ///< Names its sequence of random numbers.
  Spread spread;
  double quantize = 0;
  double levels = 0;  ///< How many values the quantiser has.
  double clock_hz = 0;
  Lcg lcg;
  List<Spread> keyframes;
};

enum class Leader : std::uint8_t { none, lane, lfo };

struct Follow {
  Leader leader = Leader::none;
  LaneId lane{};
  std::uint16_t lfo_shape = 0;
  std::uint16_t mapping = 0;
  std::uint16_t combine = 0;
  double lfo_hz = 0;
  double lfo_beats = 0;
  double lfo_turns = 0;
  double factor = 0;
  double shift = 0;
  List<Point> points;
};

struct Tuning {
  double root = 0;
  List<double> degrees;  ///< Rising semitones from 0 to the period, both included. Empty: none.
};

/// Whether a lane is read once for a trigger, and not once for each of its copies.
constexpr bool is_per_trigger(LaneId id) {
  using enum LaneId;
  return id == source || id == position || id == offset || id == duration || id == ticks ||
         id == density || id == copies || id == jitter;
}

/// A lane whose value can change from grain to grain.
struct Lane {
  LaneId id{};
  std::uint8_t per_trigger = 0;
  std::uint16_t whole = 0;
  std::uint32_t reshaped = 0;  ///< It has a follow or a tuning.
  List<Step> steps;
  Range bounds;
  Follow follow;
  Tuning tuning;
};

/// A Trigger, with the crossings sorted by their signal.
enum class Timing : std::uint32_t {
  periodic,
  ticks,
  poisson,
  recorded_crossings,
  live_crossings,
  pitch,
  manual,
};

struct Notes {
  std::uint32_t on = 0;
  std::int32_t channel = 0;
  double root = 0;
  double attack_seconds = 0;
  double decay_seconds = 0;
  double sustain = 0;
  double release_seconds = 0;
  double bend = 0;
};

/// The head of a stream's block.
struct Stream {
  std::uint64_t fingerprint = 0;  ///< A hash of the rest of the block.
  std::uint64_t chance_key = 0;
  std::uint64_t wait_key = 0;
  std::uint64_t jitter_key = 0;
  std::uint64_t order_key = 0;
  Timing timing = Timing::manual;
  std::uint32_t signal = 0;
  std::uint32_t audible = 0;  ///< After mute and solo.
  std::uint32_t normalize = 0;
  std::uint32_t max_grains = 0;
  std::uint32_t order = 0;
  double slices = 1;
  double scan = 0;
  double level = 0;
  double start = 0;
  double length = 0;
  Notes notes;
  PerLane<double> fixed;  ///< The values of the lanes that are not in `lanes`.
  List<Lane> lanes;       ///< Each after the lane that it follows.
  List<double> gaps;      ///< Periodic waits in cycles, read in turn. Empty: whole cycles.
};

struct Source {
  std::uint64_t kind = 0;  ///< A SourceKind.
  double live_seconds = 0;
};

inline constexpr std::uint32_t signature = 0x71736571;

struct Header {
  std::uint32_t mark = signature;
  std::uint32_t stream_count = 0;
  std::uint32_t envelope_count = 1;
  std::uint32_t max_grains = limits::grains_at_once;
  double tempo = 120;
  double timeline_length = 0;
  double timeline_speed = 1;
  std::uint64_t timeline_loops = 0;
  List<Source> sources;
  std::array<List<std::byte>, limits::streams> streams{};
};

static_assert(sizeof(Spread) == 48 && sizeof(Step) == 112 && sizeof(Lane) == 104 &&
                  sizeof(Stream) == 176 + 8 * lane_count && sizeof(Header) == 184,
              "Padding would make the bytes of an image indeterminate");

/// Holds `value` within the range. NaN gives the low end.
inline double hold(double value, Range range) {
  return value > range.low ? (value < range.high ? value : range.high) : range.low;
}

/// What a lane makes of a value: whole if it must be, and within the bounds.
inline double settled(LaneId id, double value, Range bounds) {
  return hold(parameter(id).taper == Taper::whole ? std::floor(value + 0.5) : value, bounds);
}
inline double settled(LaneId id, double value) { return settled(id, value, parameter(id).allowed); }

}  // namespace quern::image
