#pragma once

#include <array>
#include <optional>

#include "app/ui/context.h"

namespace quern::ui {

/// The computer's keys: shortcuts, and a piano.
class Keyboard {
 public:
  /// Carries out the shortcuts that were pressed since the last frame.
  void act(Context& context);
  /// Returns whether the key plays a note.
  bool piano_key(Context& context, int semitone, bool down);

 private:
  /// What each key is playing, so that it ends the same note after a change of octave.
  std::array<std::optional<int>, 15> notes_;
};

}  // namespace quern::ui
