#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "engine/dsp/math.h"
#include "engine/dsp/whole_number.h"

namespace quern {

/// A quicker math::semitones_to_ratio, which all of a grain's set-up has to wait for. Whole
/// semitones come from a table, and the rest from a short series.
class Transposer {
 public:
  Transposer() {
    for (int semitones = -reach; semitones <= reach; ++semitones) {
      ratios_[semitones + reach] = math::semitones_to_ratio(semitones);
    }
  }

  [[nodiscard]] double ratio(double semitones) const {
    if (!(std::abs(semitones) <= reach)) {
      return math::semitones_to_ratio(semitones);
    }
    const int whole = whole_number(semitones);
    const double x = (semitones - whole) * (std::numbers::ln2 / 12);
    const double s = x * x;
    const double tail = (1.0 / 24 + x * (1.0 / 120)) + s * (1.0 / 720);
    return ratios_[whole + reach] * (((1 + x) + s * (0.5 + x * (1.0 / 6))) + (s * s) * tail);
  }

 private:
  static constexpr int reach = 72;
  std::array<double, 2 * reach + 1> ratios_{};
};

}  // namespace quern
