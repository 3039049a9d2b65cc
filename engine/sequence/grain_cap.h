#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <vector>

#include "engine/base/limits.h"

namespace quern {

/// Counts grains against a cap by their end times. Far from the cap it only appends them, and
/// sweeps out the past ones when the list fills. Near the cap it keeps them in a heap.
class GrainCap {
 public:
  GrainCap() { ends_.reserve(limits::grains_at_once); }

  void clear() {
    ends_.clear();
    is_heap_ = false;
  }

  /// Whether fewer than `cap` grains sound at `time`, which never goes back. Ask before each add.
  bool has_room(double time, std::size_t cap) {
    return (!is_heap_ && ends_.size() < cap) || make_room(time, cap);
  }

  void add(double end) {
    ends_.push_back(end);
    if (is_heap_) {
      std::push_heap(ends_.begin(), ends_.end(), std::greater{});
    }
  }

  [[nodiscard]] int sounding(double time) const;

 private:
  bool make_room(double time, std::size_t cap);

  std::vector<double> ends_;
  bool is_heap_ = false;
};

}  // namespace quern
