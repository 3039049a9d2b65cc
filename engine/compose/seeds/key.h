#pragma once

#include <array>
#include <string>
#include <string_view>

#include "engine/compose/seeds/dice.h"

namespace quern::seeds {

/// A tonic, a mode and a round of four chords, which all the streams of a piece keep to.
struct Key {
  int tonic = 0;  ///< Semitones above C.
  std::string_view mode;
  std::string_view melody_scale;  ///< Five of the mode's notes, which suit every chord.
  int relative_minor = 0;         ///< Semitones above the tonic.
  std::array<int, 4> chords{};    ///< Their roots, in semitones from the tonic.
  int round_beats = 16;

  /// The MIDI note of the tonic that lies nearest to `note`.
  [[nodiscard]] int tonic_near(int note) const;
  /// The note of chord number `chord` that lies nearest to `note`.
  [[nodiscard]] int chord_note_near(int chord, int note) const;
  /// "F# dorian"
  [[nodiscard]] std::string name() const;
};

Key choose_key(Dice& dice);

}  // namespace quern::seeds
