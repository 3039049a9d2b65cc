#include "engine/compose/seeds/key.h"

namespace quern::seeds {
namespace {

struct Mode {
  std::string_view name;
  bool minor;
  int relative_minor;
  std::array<std::array<int, 4>, 3> rounds;  ///< None has the mode's diminished chord.
};

constexpr std::array<Mode, 6> modes{{
    {"minor", true, 0, {{{0, -4, 3, -2}, {0, 5, -4, -2}, {0, -2, -4, -2}}}},
    {"dorian", true, 7, {{{0, 5, 0, -2}, {0, 3, -2, 5}, {0, 2, 3, 5}}}},
    {"major", false, 9, {{{0, -5, -3, 5}, {0, -3, 5, -5}, {0, 4, 5, 5}}}},
    {"lydian", false, 4, {{{0, 2, 0, 2}, {0, 2, 4, 2}, {0, 2, -3, -5}}}},
    {"mixolydian", false, 2, {{{0, -2, 5, 0}, {0, -5, -2, 5}, {0, 2, -2, 5}}}},
    {"phrygian", true, 5, {{{0, 1, 0, -2}, {0, 1, 3, 1}, {0, -4, -2, 1}}}},
}};

int pitch_class(int note) { return (note % 12 + 12) % 12; }

bool in_natural_minor(int degree) { return (0b0101'1010'1101 >> pitch_class(degree) & 1) != 0; }

}  // namespace

int Key::tonic_near(int note) const { return note - 6 + pitch_class(tonic - note + 6); }

int Key::chord_note_near(int chord, int note) const {
  const int root = chords[chord];
  const int third = in_natural_minor(root + 3 - relative_minor) ? 3 : 4;
  for (int away = 0;; away = away > 0 ? -away : 1 - away) {
    const int degree = pitch_class(note + away - tonic - root);
    if (degree == 0 || degree == third || degree == 7) {
      return note + away;
    }
  }
}

std::string Key::name() const {
  constexpr std::array<std::string_view, 12> letters{"C",  "Db", "D",  "Eb", "E",  "F",
                                                     "F#", "G",  "Ab", "A",  "Bb", "B"};
  return std::string(letters[tonic]).append(mode.empty() ? "" : " ").append(mode);
}

Key choose_key(Dice& dice) {
  const Mode& mode = modes[dice.pick({0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5})];
  return {.tonic = dice.between(0, 11),
          .mode = mode.name,
          .melody_scale = mode.minor ? "minor_pentatonic" : "major_pentatonic",
          .relative_minor = mode.relative_minor,
          .chords = mode.rounds[dice.between(0, 2)]};
}

}  // namespace quern::seeds
