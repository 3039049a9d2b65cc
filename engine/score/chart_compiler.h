#pragma once

#include <string_view>

#include "engine/score/chart_reader.h"

namespace quern {

/// Gives a parsed chart its piece, or the error for a limit that it passes. Time and memory follow
/// the size of the chart and not the number of its grains.
void compile_chart(ChartReading& reading, std::string_view text);

}  // namespace quern
