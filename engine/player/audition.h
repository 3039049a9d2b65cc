#pragma once

#include <span>

#include "engine/grain/renderer.h"

namespace quern {

/// Plays one source plainly: a recording from start to end, and anything else for a second.
class Audition {
 public:
  /// The sequencer leaves this group alone.
  static constexpr int group = group_count - 1;

  /// A negative source ends it.
  void start(int source, Renderer& renderer);
  /// Between Renderer::begin and Renderer::finish.
  void play_quantum(std::span<const SourceView> sources, double rate, Renderer& renderer);

  [[nodiscard]] bool playing() const { return source_ >= 0; }

 private:
  int source_ = -1;
  double frames_played_ = 0;
  double next_grain_seconds_ = 0;
};

}  // namespace quern
