#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/limits.h"
#include "engine/grain/grain.h"

namespace quern {

/// Plays the keyboard instrument of a chart from live notes. A key is a note of the chart that
/// lasts until its release: grains not yet started are dropped, and the others finish. It never
/// allocates, and is read like a ScoreCursor, on the same clock.
class ChartKeyboard {
 public:
  /// Releases every key. The image must outlive its use. Any but a valid chart's is silent.
  void open(std::span<const std::byte> image);

  /// `key` is a MIDI note and `velocity` runs from 0 to 1. Past the limit the oldest note ends.
  void note_on(int key, double velocity, double now);
  void note_off(int key);
  void set_sustain(bool down);
  void set_bend(double semitones);

  /// Allows a bounded amount more work.
  void begin();
  /// The next grain that starts before `until`, or none. It stays valid until the next call.
  const Grain* next(double until);
  /// Whether any note has grains left to start.
  [[nodiscard]] bool playing() const;

 private:
  struct Key {
    int key = -1;  ///< Negative: free.
    bool released = false;
    double start = 0;
    double gain_db = 0;
    std::uint32_t next_grain = 0;
  };

  std::span<const std::byte> image_;
  std::array<Key, limits::notes_at_once> keys_{};
  bool sustain_ = false;
  double bend_ = 0;
  int work_left_ = 0;
  Grain grain_;
};

}  // namespace quern
