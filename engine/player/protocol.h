// The messages between a Client and an Engine. Each is a Header, one of these structs, and for some
// a tail. They hold offsets and fixed-width fields, never pointers. See docs/protocol.md.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "engine/player/setup.h"
#include "engine/player/telemetry.h"

namespace quern::protocol {

/// Raise it with any change to a message or to the layout of a block.
inline constexpr std::uint32_t version = 1;
/// The longest tail.
inline constexpr std::size_t piece_bytes = std::size_t{64} << 10;
inline constexpr std::size_t longest_message = piece_bytes + 64;
inline constexpr std::uint64_t block_alignment = 64;

enum class Kind : std::uint32_t {
  // Commands.
  write = 1,
  zero,
  bind,
  probe,
  cue,
  loop,
  midi,
  inject,
  audition,
  freeze,
  record,
  fetch_live,
  // Reports.
  status = 128,
  grain,
  probed,
  fault,
  recorded,
  recording_ended,
  live_frames,
};

struct Header {
  Kind kind{};
  std::uint32_t size = 0;  ///< Of what follows.
};

/// A stretch of the engine's arena.
struct Block {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  bool operator==(const Block&) const = default;
};

/// The tail is the bytes.
struct Write {
  static constexpr Kind kind = Kind::write;
  std::uint64_t offset = 0;
};

/// At most a piece. An empty block asks the arena to grow to its offset, if it can.
struct Zero {
  static constexpr Kind kind = Kind::zero;
  Block block;
};

struct BoundSource {
  SourceShape shape;
  std::uint64_t offset = 0;
};

struct BoundEnvelope {
  EnvelopeShape shape;
  Block points;
};

/// Plays what has been written. The tail is a BoundSource for each source, then a BoundEnvelope for
/// each envelope.
struct Bind {
  static constexpr Kind kind = Kind::bind;
  std::uint32_t version = protocol::version;
  std::uint16_t when = 0;  ///< A When.
  std::uint16_t restart = 0;
  Block image;
  Block resting_image;
  Block score;
  Settings settings;
};

/// Asks whether a block can be used again.
struct Probe {
  static constexpr Kind kind = Kind::probe;
  Block block;
  std::uint64_t read_by_grains = 0;
};

struct Cue {
  static constexpr Kind kind = Kind::cue;
  enum class Action : std::uint64_t { play, stop, seek };
  Action action = Action::play;
  double seconds = 0;
};

struct Loop {
  static constexpr Kind kind = Kind::loop;
  Range seconds;
};

struct Midi {
  static constexpr Kind kind = Kind::midi;
  std::uint16_t what = 0;  ///< A MidiKind.
  std::uint16_t channel = 0;
  std::uint32_t number = 0;
  double value = 0;
};

struct Inject {
  static constexpr Kind kind = Kind::inject;
  double delay_seconds = 0;
  std::uint64_t stream = 0;
  std::uint64_t own = 0;  ///< A LaneMask.
  PerLane<double> values;
};

struct Audition {
  static constexpr Kind kind = Kind::audition;
  std::int32_t source = -1;
};

struct Freeze {
  static constexpr Kind kind = Kind::freeze;
  std::uint32_t frozen = 0;
};

struct Record {
  static constexpr Kind kind = Kind::record;
  std::uint32_t take = 0;  ///< Names the recording in the reports. 0 ends it.
};

struct FetchLive {
  static constexpr Kind kind = Kind::fetch_live;
  std::uint32_t source = 0;
};

inline constexpr int quanta_per_status = 4;

struct Status {
  static constexpr Kind kind = Kind::status;
  Meters meters;
  std::uint64_t live_peak_count = 0;
  std::array<float, quanta_per_status> live_peaks{};
};

struct PlayedGrain {
  static constexpr Kind kind = Kind::grain;
  double clock = 0;
  double time = 0;
  float weight = 1;
  PerLane<float> values;
  PerLane<std::uint8_t> steps;
  std::uint8_t stream = 0;
};

struct Probed {
  static constexpr Kind kind = Kind::probed;
  Block block;
  std::uint64_t free = 0;
};

struct Fault {
  static constexpr Kind kind = Kind::fault;
  enum class Cause : std::uint64_t { out_of_memory, bad_command, other_version };
  Cause cause = Cause::bad_command;
  std::uint64_t arena_bytes = 0;
};

/// The tail is a quantum of each channel in turn.
struct Recorded {
  static constexpr Kind kind = Kind::recorded;
  std::uint64_t first_frame = 0;
  std::uint32_t take = 0;
  std::uint32_t channels = 0;
};

struct RecordingEnded {
  static constexpr Kind kind = Kind::recording_ended;
  std::uint64_t frames = 0;
  std::uint64_t take = 0;
};

/// The tail is some frames of the left channel, then the same of the right. None ends the copy.
struct LiveFrames {
  static constexpr Kind kind = Kind::live_frames;
  std::uint64_t first_frame = 0;
};

template <typename T>
std::span<const std::byte> bytes_of(const T& plain) {
  return std::as_bytes(std::span(&plain, 1));
}

template <typename Message>
Header header_of(const Message&, std::size_t tail_bytes) {
  return {Message::kind, static_cast<std::uint32_t>(sizeof(Message) + tail_bytes)};
}

inline void append_bytes(std::vector<std::byte>& out, std::span<const std::byte> bytes) {
  out.insert(out.end(), bytes.begin(), bytes.end());
}

template <typename Message>
void append(std::vector<std::byte>& out, const Message& message,
            std::span<const std::byte> tail = {}) {
  append_bytes(out, bytes_of(header_of(message, tail.size())));
  append_bytes(out, bytes_of(message));
  append_bytes(out, tail);
}

/// Takes a T from the front of `bytes`, if there is one.
template <typename T>
std::optional<T> take(std::span<const std::byte>& bytes) {
  if (bytes.size() < sizeof(T)) {
    return std::nullopt;
  }
  T plain;
  std::memcpy(&plain, bytes.data(), sizeof(T));
  bytes = bytes.subspan(sizeof(T));
  return plain;
}

}  // namespace quern::protocol
