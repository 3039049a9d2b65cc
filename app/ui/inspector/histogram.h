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
  void follow(const Context& context, const Draw& draw, int bins);
  /// Over equal slices of the draw's range.
  [[nodiscard]] std::span<const float> counts() const { return counts_; }

 private:
  /// Where the grains come from.
  struct Subject {
    std::uint64_t piece = 0;
    int stream = 0;
    LaneId lane{};
    int step = 0;
    bool previewed = false;
    bool operator==(const Subject&) const = default;
  };

  void add(double value, float weight);

  std::vector<float> counts_;
  Subject subject_;
  Draw draw_;
  std::uint64_t received_ = 0;
};

}  // namespace quern::ui
