#pragma once

#include <cstdint>
#include <string_view>

#include "engine/compose/seeds/dice.h"
#include "engine/compose/seeds/key.h"
#include "engine/compose/seeds/lane_shapes.h"
#include "engine/compose/seeds/materials.h"
#include "engine/patch/patch.h"

namespace quern::seeds {

/// A stream in the making.
struct Part {
  /// Reads anywhere in the material's region.
  Part(std::string_view name, Trigger trigger, const Material& material, const Window& window);
  ~Part();

  void set(LaneId id, double value);
  void set(LaneId id, const Lane& lane);
  /// Sets `pitch` to `lane`, whose values count semitones from the MIDI note `base`. A wave's
  /// frequency becomes the nearest A, which keeps both numbers short.
  void play(Lane lane, int base);
  /// Makes a sine a two-operator PM voice whose brightness follows the envelope.
  void modulate(double ratio, const Lane& index);

  Stream stream;
  Material material;
  Window window;
};

/// A piece in the making.
struct Sketch {
  explicit Sketch(std::uint32_t seed);

  /// Part::play from the tonic near `note`, moved by the chords and held to the mode. 3.5 and 10.5
  /// then land on whichever third and seventh the chord has.
  void play_chords(Part& part, const Lane& lane, int note) const;
  /// Part::play from the tonic near `note`, held to the melody scale.
  void play_melody(Part& part, const Lane& lane, int note) const;
  /// Transposes a recorded chord into the key, by as little as can be. `lane` adds octaves.
  void play_recorded_chord(Part& part, const Lane& lane) const;

  /// Adds the part, with its gain lane shifted so that it sounds at about `db` dBFS RMS.
  void add(const Part& part, double db);

  struct Room {
    int mix_percent;
    int seconds;
  };
  void set_room(Room room);
  /// Loops the timeline with the round of chords, and gives its seconds.
  double loop_timeline();
  [[nodiscard]] double ms_of_ticks(double ticks) const;

  Dice dice;
  Key key;
  Patch patch;
};

}  // namespace quern::seeds
