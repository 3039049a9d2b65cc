// The layout of a score's image, for the code that writes and reads it.
//
//   chart: header, instruments, their grains, notes by first onset
//   list:  header, rows by time, each of time, stream and the lanes that vary
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>

#include "engine/grain/grain.h"
#include "engine/score/piece.h"

namespace quern::score_image {

/// No time in a score lies further from 0. A double still holds nanoseconds there.
inline constexpr double furthest_seconds = 4e6;
/// Notes that have started and have grains left to start. A cursor keeps a place for each.
inline constexpr std::uint32_t open_notes = 32768;

struct Header {
  ScoreKind kind = ScoreKind::list;
  std::uint32_t entries = 0;  ///< Notes or rows.
  std::uint32_t instruments = 0;
  std::uint32_t instrument_grains = 0;
  std::uint32_t keyboard_instrument = 0;
  std::uint32_t inverted_source = 0;  ///< Plays negative amplitudes. 0: half a turn of phase does.
  std::uint64_t columns = 0;          ///< A bit for each lane that rows hold.
  double seconds = 0;
  double longest_grain_seconds = 0;
  PerLane<double> constants;  ///< The other lanes.
};
static_assert(lane_count <= 64);

struct Instrument {
  std::uint32_t first_grain = 0;
  std::uint32_t grains = 0;
  double keyboard_gain_db = 0;  ///< Of a note at full velocity.
};

struct InstrumentGrain {
  double onset = 0;  ///< Seconds from the note's start.
  double frequency_ratio = 1;
  double gain_db = 0;
  double duration_ms = 0;
  double phase_degrees = 0;
  double pan = 0;
  std::uint64_t inverted = 0;
};

struct Note {
  double start = 0;
  double first_onset = 0;
  double reach = 0;  ///< The last onset of this and all earlier notes, so a seek can bisect.
  double hertz = 0;
  double gain_db = 0;
  std::uint32_t first_grain = 0;
  std::uint32_t grains = 0;
  std::uint64_t inverted = 0;
};

/// Values in a row before its lanes.
inline constexpr std::size_t row_lead = 2;

/// Items at any alignment. Past the end there are default items, so no index can do harm.
template <typename T>
struct Table {
  const std::byte* data = nullptr;
  std::size_t size = 0;

  T operator[](std::size_t index) const {
    T item{};
    if (index < size) {
      std::memcpy(&item, data + index * sizeof(T), sizeof(T));
    }
    return item;
  }
};

struct View {
  Header header;
  Table<Instrument> instruments;
  Table<InstrumentGrain> grains;
  Table<Note> notes;
  Table<double> cells;
  std::size_t row_width = 0;
};

/// None unless the header is sound and the tables fill the image exactly.
std::optional<View> open(std::span<const std::byte> image);

/// The nearest value that the lane allows, or its default for NaN.
double allowed_value(LaneId lane, double value);

/// Sets the lanes that a chart decides. Returns false for a grain too high for any sample rate.
bool voice(const Header& header, const Note& note, const InstrumentGrain& written, Grain& grain);

/// The first index in [low, high) that is not `before`, where those that are come first.
template <typename Before>
std::uint32_t bisect(std::uint32_t low, std::uint32_t high, const Before& before) {
  while (low < high) {
    const std::uint32_t middle = low + (high - low) / 2;
    if (before(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

template <typename T>
void append(std::vector<std::byte>& image, std::span<const T> items) {
  const auto bytes = std::as_bytes(items);
  image.insert(image.end(), bytes.begin(), bytes.end());
}

}  // namespace quern::score_image
