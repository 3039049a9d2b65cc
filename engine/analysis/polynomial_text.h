// A shaper's polynomial as people type it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/result.h"

namespace quern {

/// d0, d1, … from a sum such as "x + 0.5x^2 - 2*x^5", with a decimal point or comma.
Result<std::vector<double>> parse_polynomial(std::string_view text);
/// The same way back, to six digits.
std::string print_polynomial(std::span<const double> terms);

}  // namespace quern
