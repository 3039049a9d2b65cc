// Keeps a grain clear of the record head.
#pragma once

namespace quern {

/// All in frames.
struct LiveReading {
  double back;  ///< How far behind the head the grain would like to start.
  double duration;
  double speed;   ///< At the start; negative backward.
  double growth;  ///< The speed grows by e^growth over the grain.
  double sway;    ///< How far modulation and stretching take the reading off its line.
};

/// Moves the start as little as it can, and shortens the grain only if the loop is too short.
LiveReading clear_of_head(LiveReading wish, double loop_frames, bool frozen);

}  // namespace quern
