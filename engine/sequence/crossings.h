// Upward zero crossings, placed between samples by a straight line. The signal is the sum of the
// first two channels.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "engine/grain/source.h"

namespace quern {

struct Crossing {
  double frame;  ///< Where it is, or where the search gave up.
  bool found;
};

/// Looks through a few hundred frames of a looped recording, from `frame` on, and moves `frame` to
/// where the next search starts.
Crossing next_crossing(const SourceView& recording, std::uint64_t& frame);

/// The crossings in the latest quantum of live input.
class LiveCrossings {
 public:
  void forget() { *this = {}; }
  /// The first frame stands for `time`.
  void hear(std::span<const float> left, std::span<const float> right, double time, double rate);
  /// Infinite if there is none.
  [[nodiscard]] double first_after(double time) const;

 private:
  std::array<double, 256> times_{};
  std::size_t count_ = 0;
  double last_sample_ = 0;
};

}  // namespace quern
