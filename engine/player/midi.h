// MIDI channel messages, from a port or a file.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/result.h"

namespace quern {

enum class MidiKind : std::uint8_t { note_off, note_on, controller, program, bend };

struct MidiMessage {
  MidiKind kind = MidiKind::note_off;
  int channel = 1;   ///< From 1.
  int number = 0;    ///< The note, the controller or the program.
  double value = 0;  ///< Velocity or a controller's travel from 0 to 1, or bend from −1 to 1.
  bool operator==(const MidiMessage&) const = default;
};

inline constexpr int sustain_controller = 64;
inline constexpr int all_sound_off_controller = 120;
inline constexpr int all_notes_off_controller = 123;

/// One whole message from a port. None for those that Quern has no use for, and for broken ones.
std::optional<MidiMessage> parse_midi_message(std::span<const std::uint8_t> bytes);

struct MidiEvent {
  double time = 0;  ///< Seconds.
  MidiMessage message;
};

/// A Standard MIDI File of format 0, 1 or 2, with its tracks merged in time order.
Result<std::vector<MidiEvent>> parse_midi_file(std::span<const std::uint8_t> bytes);

}  // namespace quern
