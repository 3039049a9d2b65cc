// Chooses which grains the field shows, and how large and bright.
#pragma once

#include <deque>
#include <vector>
#include "app/ui/grain_events.h"

namespace quern::ui {

struct Mark {
  const Grain* grain = nullptr;
  float age = 0;   ///< Seconds since its onset.
  float size = 0;  ///< Up to 1: by loudness, and less as it fades or in a crowded stream.
  float glow = 0;  ///< 1 at its onset, and 0 once it has faded from view.
  bool sounding = false;
};

inline constexpr int most_marks = 1200;

/// The grains that have begun by `now` and ended less than `linger` seconds ago, oldest first. Past
/// most_marks the crowded streams are thinned evenly, in a way that holds from frame to frame.
void choose_marks(const std::deque<GrainEvent>& events, double now, double linger,
                  std::vector<Mark>& marks);

/// An even sample of about `most` grains of one stream, from the last `seconds`. Only their ages
/// are set.
void choose_trace(GrainEvents events, int stream, double now, double seconds, int most,
                  std::vector<Mark>& marks);

}  // namespace quern::ui
