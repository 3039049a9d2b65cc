#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "app/studio/live_input.h"
#include "app/studio/scenes.h"

namespace quern {

/// Notes go to the engine, controllers edit the document through the patch's bindings, and a
/// program change recalls a scene.
class MidiControl {
 public:
  MidiControl(Platform& platform, Document& document, Transport& transport, Scenes& scenes,
              LiveInput& live, Messages& messages);

  /// Listens to the MIDI inputs. A browser asks the user first.
  void enable();
  [[nodiscard]] bool enabled() const { return enabled_; }
  [[nodiscard]] std::vector<std::string> inputs() const { return platform_.midi_inputs(); }

  /// From a port, or from the keys of the computer or the screen.
  void receive(const MidiMessage& message);
  void note_on(int note, double velocity = 0.8);
  void note_off(int note);
  [[nodiscard]] bool held(int note) const;
  void panic();

  /// Ties the next controller that moves to an address, "morph", "freeze" or "scenes/N". It
  /// enables MIDI. An empty target stops learning.
  void learn(std::string target);
  [[nodiscard]] const std::string& learning() const { return learning_; }
  /// Null where the target has none.
  [[nodiscard]] const MidiBinding* binding(std::string_view target) const;
  void forget(const std::string& target);

  void update();
  /// Grows with every message.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  void control(const MidiMessage& message);
  void bind(const MidiMessage& message);
  void apply(const MidiBinding& binding, double travel);

  Platform& platform_;
  Document& document_;
  Transport& transport_;
  Scenes& scenes_;
  LiveInput& live_;
  Messages& messages_;
  bool enabled_ = false;
  std::string learning_;
  int learning_message_ = 0;
  std::array<bool, 128> held_{};
  double moved_at_ = 0;
  std::uint64_t revision_ = 0;
};

}  // namespace quern
