// The Standard MIDI File format.

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "engine/base/limits.h"
#include "engine/player/midi.h"

namespace quern {
namespace {

using Bytes = std::span<const std::uint8_t>;

constexpr std::uint32_t default_microseconds_per_beat = 500'000;

/// Past the end it gives zeros, and remembers that it got there.
class ByteReader {
 public:
  explicit ByteReader(Bytes bytes) : bytes_(bytes) {}

  Bytes take(std::size_t count) {
    overran_ |= count > bytes_.size();
    const Bytes taken = bytes_.first(std::min(count, bytes_.size()));
    bytes_ = bytes_.subspan(taken.size());
    return taken;
  }

  std::uint32_t big_endian(std::size_t count) {
    std::uint32_t value = 0;
    for (const std::uint8_t byte : take(count)) {
      value = value << 8 | byte;
    }
    return value;
  }

  std::uint8_t byte() { return static_cast<std::uint8_t>(big_endian(1)); }

  /// Seven bits in each of up to four bytes.
  std::uint32_t variable() {
    std::uint32_t value = 0;
    std::uint8_t next = 0x80;
    for (int count = 0; count < 4 && next >= 0x80; ++count) {
      next = byte();
      value = value << 7 | (next & 0x7f);
    }
    return value;
  }

  bool takes_tag(std::string_view tag) {
    const Bytes taken = take(tag.size());
    return std::equal(taken.begin(), taken.end(), tag.begin(), tag.end());
  }

  [[nodiscard]] bool done() const { return bytes_.empty(); }
  [[nodiscard]] bool overran() const { return overran_; }

 private:
  Bytes bytes_;
  bool overran_ = false;
};

struct TickedEvent {
  std::uint64_t tick = 0;
  std::uint32_t microseconds_per_beat = 0;  ///< Not 0: a change of tempo, and no message.
  MidiMessage message;
};

/// Returns the tick of the track's end.
Result<std::uint64_t> read_track(Bytes track, std::uint64_t tick,
                                 std::vector<TickedEvent>& events) {
  ByteReader reader(track);
  std::uint8_t running_status = 0;
  while (!reader.done()) {
    tick += reader.variable();
    const std::uint8_t first = reader.byte();
    if (first == 0xff) {
      const std::uint8_t type = reader.byte();
      const Bytes data = reader.take(reader.variable());
      if (type == 0x2f) {
        break;
      }
      if (type == 0x51 && data.size() == 3) {
        events.push_back({tick, std::max(ByteReader(data).big_endian(3), 1U)});
      }
    } else if (first == 0xf0 || first == 0xf7) {
      reader.take(reader.variable());
    } else if (!reader.overran() && (first > 0xf0 || (first < 0x80 && running_status == 0))) {
      return Error{"an event has no valid status byte"};
    } else {
      running_status = first < 0x80 ? running_status : first;
      std::array<std::uint8_t, 3> bytes{running_status, first < 0x80 ? first : reader.byte()};
      const bool one_data_byte = running_status >= 0xc0 && running_status < 0xe0;
      bytes[2] = one_data_byte ? 0 : reader.byte();
      if (const auto message = parse_midi_message(bytes)) {
        events.push_back({tick, 0, *message});
      }
    }
  }
  if (reader.overran()) {
    return Error{"it ends in the middle of an event"};
  }
  return tick;
}

/// `division` is ticks a beat, or with its top bit set, SMPTE frames a second and ticks a frame.
std::vector<MidiEvent> in_seconds(std::vector<TickedEvent> events, std::uint32_t division) {
  std::stable_sort(events.begin(), events.end(),
                   [](const TickedEvent& a, const TickedEvent& b) { return a.tick < b.tick; });
  const bool in_beats = division < 0x8000;
  const std::uint32_t frames = 256 - (division >> 8);
  double ticks_per_second = in_beats ? division * 1e6 / default_microseconds_per_beat
                                     : (frames == 29 ? 30000 / 1001.0 : frames) * (division & 0xff);
  std::uint64_t tempo_tick = 0;
  double tempo_seconds = 0;
  std::vector<MidiEvent> timed;
  for (const TickedEvent& event : events) {
    const double time =
        tempo_seconds + static_cast<double>(event.tick - tempo_tick) / ticks_per_second;
    if (event.microseconds_per_beat == 0) {
      timed.push_back({time, event.message});
    } else if (in_beats) {
      tempo_tick = event.tick;
      tempo_seconds = time;
      ticks_per_second = division * 1e6 / event.microseconds_per_beat;
    }
  }
  return timed;
}

}  // namespace

Result<std::vector<MidiEvent>> parse_midi_file(Bytes bytes) {
  if (bytes.size() > limits::midi_bytes) {
    return Error{"a MIDI file may hold at most 16 MiB"};
  }
  ByteReader file(bytes);
  if (!file.takes_tag("MThd")) {
    return Error{"this is not a MIDI file"};
  }
  ByteReader header(file.take(file.big_endian(4)));
  const std::uint32_t format = header.big_endian(2);
  const std::uint32_t tracks = header.big_endian(2);
  const std::uint32_t division = header.big_endian(2);
  if (header.overran() || (division < 0x8000 ? division : division & 0xff) == 0) {
    return Error{"the MIDI file's header is damaged"};
  }
  if (format > 2) {
    return Error{"MIDI file format " + std::to_string(format) + " is unknown"};
  }

  std::vector<TickedEvent> events;
  std::uint64_t first_tick = 0;
  for (std::uint32_t track = 1; track <= tracks;) {
    const std::string place = "track " + std::to_string(track);
    const bool is_track = file.takes_tag("MTrk");
    const Bytes chunk = file.take(file.big_endian(4));
    if (file.overran()) {
      return Error{"the file is cut off"}.in(place);
    }
    if (!is_track) {
      continue;
    }
    const Result<std::uint64_t> end = read_track(chunk, first_tick, events);
    if (!end) {
      return end.error().in(place);
    }
    // The tracks of format 2 are separate songs.
    first_tick = format == 2 ? *end : 0;
    ++track;
  }
  return in_seconds(std::move(events), division);
}

}  // namespace quern
