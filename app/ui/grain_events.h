#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>

#include "engine/player/telemetry.h"

namespace quern::ui {

/// A stretch of the grain feed, oldest first.
struct GrainEvents {
  using Iterator = std::deque<GrainEvent>::const_iterator;
  Iterator first;
  Iterator last;

  [[nodiscard]] Iterator begin() const { return first; }
  [[nodiscard]] Iterator end() const { return last; }
  /// At most `count` from its end.
  [[nodiscard]] GrainEvents newest(std::uint64_t count) const {
    const auto held = static_cast<std::uint64_t>(last - first);
    return {last - static_cast<std::ptrdiff_t>(std::min(count, held)), last};
  }
};

}  // namespace quern::ui
