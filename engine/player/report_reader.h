#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/audio.h"
#include "engine/player/protocol.h"

namespace quern {

/// Gathers what the engine reports until the client's user takes it.
struct ReportReader {
  /// Ignores the kinds that are not about sound or pictures.
  void read(protocol::Kind kind, std::span<const std::byte> body);
  void begin_take();

  double rate = 0;
  Meters meters;
  std::vector<GrainEvent> grains;
  std::vector<float> live_peaks;

  std::uint32_t take = 0;  ///< Counts the recordings.
  bool recording = false;
  Audio recorded;
  std::uint64_t frames_recorded = 0;
  std::uint64_t frames_lost = 0;

  std::optional<Audio> live_buffer;

 private:
  void read_status(std::span<const std::byte> body);
  void read_grain(std::span<const std::byte> body);
  void read_recorded(std::span<const std::byte> body);
  void read_recording_ended(std::span<const std::byte> body);
  void read_live_frames(std::span<const std::byte> body);
  void pad_recording_to(std::uint64_t frames);

  Audio live_copy_;
};

}  // namespace quern
