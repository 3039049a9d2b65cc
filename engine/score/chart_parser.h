#pragma once

#include <string_view>

#include "engine/score/chart_reader.h"

namespace quern {

/// Fills in the chart or the first error, and the warnings. Each number is checked on its own;
/// what numbers add up to is left to compile_chart.
ChartReading parse_chart(std::string_view text);

}  // namespace quern
