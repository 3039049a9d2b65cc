#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

struct HarmonicBars {
  std::string_view help;
  int most = 32;          ///< Harmonics that can be drawn.
  bool negative = false;  ///< Bars reach below the line too.
};

/// Amplitudes of harmonics 1, 2, … as bars to draw over. Gives them once they change, without
/// zeros at the end.
std::optional<std::vector<double>> harmonic_bars(std::string_view name, Box box,
                                                 std::vector<double> amplitudes,
                                                 const HarmonicBars& style);

/// The same bars for a source that is a wave of drawn harmonics.
void wave_harmonics(Context& context, std::string_view name, Box box, int source);

}  // namespace quern::ui
