#include "engine/player/midi.h"

namespace quern {

std::optional<MidiMessage> parse_midi_message(std::span<const std::uint8_t> bytes) {
  if (bytes.size() < 2 || bytes[1] > 127) {
    return std::nullopt;
  }
  const int channel = (bytes[0] & 0x0f) + 1;
  const int status = bytes[0] & 0xf0;
  if (status == 0xc0) {
    return MidiMessage{MidiKind::program, channel, bytes[1]};
  }
  if (bytes.size() < 3 || bytes[2] > 127) {
    return std::nullopt;
  }
  const double travel = bytes[2] / 127.0;
  switch (status) {
    case 0x80:
      return MidiMessage{MidiKind::note_off, channel, bytes[1]};
    case 0x90:
      return MidiMessage{travel > 0 ? MidiKind::note_on : MidiKind::note_off, channel, bytes[1],
                         travel};
    case 0xb0:
      return MidiMessage{MidiKind::controller, channel, bytes[1], travel};
    case 0xe0: {
      const int from_centre = bytes[2] * 128 + bytes[1] - 8192;
      return MidiMessage{MidiKind::bend, channel, 0,
                         from_centre / (from_centre < 0 ? 8192.0 : 8191.0)};
    }
    default:
      return std::nullopt;
  }
}

}  // namespace quern
