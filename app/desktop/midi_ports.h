#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "app/studio/platform.h"

namespace quern {

/// Listens to every MIDI input through RtMidi, where the build found it.
class MidiPorts {
 public:
  MidiPorts();
  ~MidiPorts();

  Status open(Callback<std::span<const std::uint8_t>> receive);
  /// Delivers what has arrived. Once a second it looks for inputs that came or went.
  void poll(double now_seconds);
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quern
