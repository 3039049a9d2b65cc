#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "app/ui/context.h"

namespace quern::ui {

/// Counts the values that the selected draw has given, from the grains that were played.
class Histogram {
 public:
  /// It starts afresh when the draw or the selection changes.
  void follow(Context& context, const Draw& draw, int bins);
  /// Over equal slices of the draw's range.
  [[nodiscard]] std::span<const float> counts() const { return counts_; }

 private:
  void add(Context& context, const GrainEvent& event);

  std::vector<float> counts_;
  Draw draw_;
  int stream_ = -1;
  LaneId lane_{};
  std::uint64_t received_ = 0;
  bool previewed_ = false;
};

}  // namespace quern::ui
