#include "app/desktop/midi_ports.h"

#ifdef QUERN_HAS_RTMIDI
#include <RtMidi.h>

#include <array>
#include <map>

#include "engine/player/midi.h"
#endif

namespace quern {

#ifdef QUERN_HAS_RTMIDI

namespace {

constexpr unsigned queued_messages = 4096;
constexpr double scan_seconds = 1;

std::unique_ptr<RtMidiIn> make_input() {
  return std::make_unique<RtMidiIn>(RtMidi::UNSPECIFIED, "Quern", queued_messages);
}

}  // namespace

struct MidiPorts::State {
  void scan() {
    std::map<std::string, std::unique_ptr<RtMidiIn>> found;
    for (unsigned index = 0; index < lister->getPortCount(); ++index) {
      const std::string name = lister->getPortName(index);
      if (auto known = ports.extract(name)) {
        found.insert(std::move(known));
      } else {
        found.emplace(name, open_port(index));
      }
    }
    if (!ports.empty()) {
      release_notes();
    }
    ports = std::move(found);
  }

  /// Null for one that another program holds.
  static std::unique_ptr<RtMidiIn> open_port(unsigned index) {
    try {
      auto port = make_input();
      port->openPort(index, "input");
      return port;
    } catch (const RtMidiError&) {
      return nullptr;
    }
  }

  /// A keyboard that is unplugged never sends its note-offs.
  void release_notes() const {
    for (std::uint8_t status = 0xb0; status < 0xc0; ++status) {
      receive(std::array<std::uint8_t, 3>{status, sustain_controller, 0});
      receive(std::array<std::uint8_t, 3>{status, all_notes_off_controller, 0});
    }
  }

  Callback<std::span<const std::uint8_t>> receive;
  std::unique_ptr<RtMidiIn> lister;
  std::map<std::string, std::unique_ptr<RtMidiIn>> ports;
  double scanned_at = 0;
};

Status MidiPorts::open(Callback<std::span<const std::uint8_t>> receive) {
  try {
    auto state = std::make_unique<State>(State{std::move(receive), make_input()});
    state->scan();
    state_ = std::move(state);
    return {};
  } catch (const RtMidiError& error) {
    return Error{"MIDI did not start (" + error.getMessage() + ")"};
  }
}

void MidiPorts::poll(double now_seconds) {
  if (!state_) {
    return;
  }
  if (now_seconds - state_->scanned_at >= scan_seconds) {
    state_->scanned_at = now_seconds;
    state_->scan();
  }
  std::vector<std::uint8_t> message;
  for (const auto& [name, port] : state_->ports) {
    while (port && (port->getMessage(&message), !message.empty())) {
      state_->receive(message);
    }
  }
}

std::vector<std::string> MidiPorts::names() const {
  std::vector<std::string> names;
  if (state_) {
    for (const auto& [name, port] : state_->ports) {
      if (port) {
        names.push_back(name);
      }
    }
  }
  return names;
}

#else

struct MidiPorts::State {};

Status MidiPorts::open(Callback<std::span<const std::uint8_t>>) {
  return Error{"This build has no MIDI input. Install RtMidi and build Quern again."};
}

void MidiPorts::poll(double) {}

std::vector<std::string> MidiPorts::names() const { return {}; }

#endif

MidiPorts::MidiPorts() = default;
MidiPorts::~MidiPorts() = default;

}  // namespace quern
