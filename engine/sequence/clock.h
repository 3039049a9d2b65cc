#pragma once

#include <limits>

#include "engine/sequence/beat.h"
#include "engine/sequence/image.h"

namespace quern {

inline constexpr double never = std::numeric_limits<double>::infinity();

/// Times closer than this are one moment. It is far above rounding and far below a sample.
inline constexpr double instant = 1e-9;

/// A stretch of played time in which a stream runs.
struct Window {
  double open = never;
  double close = never;
};

/// Relates played seconds to the beat and to the timeline. Both are reckoned from the last change
/// of their settings, never by adding up steps, so nothing drifts.
class Clock {
 public:
  /// Takes the header's tempo and timeline from `time` on, keeping the place in both.
  void set(const image::Header& header, double time);

  [[nodiscard]] double tempo() const { return tempo_; }
  [[nodiscard]] double tick_at(double time) const {
    return tick_there_ + (time - tempo_since_) * tempo_ / seconds_in_tick_at_1_bpm;
  }
  [[nodiscard]] double time_of_tick(double tick) const {
    return tempo_since_ + (tick - tick_there_) * seconds_in_tick_at_1_bpm / tempo_;
  }
  /// The first multiple of `grid` ticks that is not before `time`.
  [[nodiscard]] double next_tick(double time, double grid) const;

  [[nodiscard]] double timeline_at(double time) const;
  /// When a timeline that does not loop ends.
  [[nodiscard]] double end() const;
  /// The stream's first window that is still open after `time`.
  [[nodiscard]] Window window(const image::Stream& stream, double time) const;

 private:
  static constexpr double seconds_in_tick_at_1_bpm = 60.0 / ticks_per_beat;

  /// Timeline seconds that keep counting through the loop, and the way back.
  [[nodiscard]] double travelled(double time) const {
    return place_there_ + (time - timeline_since_) * speed_;
  }
  [[nodiscard]] double time_of_travel(double seconds) const {
    return timeline_since_ + (seconds - place_there_) / speed_;
  }

  double tempo_ = 120;
  double tempo_since_ = 0;
  double tick_there_ = 0;

  double length_ = never;
  double speed_ = 1;
  bool loops_ = false;
  double timeline_since_ = 0;
  double place_there_ = 0;
};

}  // namespace quern
