// How numbers and names look on screen, and how far controls move them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/grain/parameters.h"

namespace quern::ui {

/// The parameter's usual range, or more where `value` lies outside it.
Range span_with(const Parameter& parameter, double value);
/// The value after one press of an arrow key. `way` is −1 or 1.
double nudged(const Parameter& parameter, double value, int way, bool fine);

/// As format_value, with a true minus, "+7 st", "L 40" and "Off".
std::string shown_value(const Parameter& parameter, double value);
/// "−12 to +12 st".
std::string shown_range(const Parameter& parameter, Range range);
/// "720 720", or "1.2e20" past what can be read at a glance.
std::string grouped(double count);
/// "1 grain", "8 400 grains".
std::string counted(double count, std::string_view noun);
/// "4.2 s", "12 min", "3.5 days".
std::string shown_seconds(double seconds);
/// "1:05".
std::string shown_clock(double seconds);
/// "8.6 MB".
std::string shown_bytes(std::uint64_t bytes);
/// A name from a patch as a label: "minor_pentatonic" is "Minor pentatonic", and "fm" is "FM".
std::string pretty(std::string_view name);

}  // namespace quern::ui
