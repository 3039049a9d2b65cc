// A parameter's values as controls move, show and read them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/grain/parameters.h"

namespace quern {

/// The nearest allowed value on the parameter's steps, which links hold briefly. `fine` steps are a
/// tenth of the size.
double snap_value(const Parameter& parameter, double value, bool fine = false);

/// The value at `travel` from 0 to 1 across `span`, by the parameter's taper, and the way back.
/// A logarithmic span that reaches down to 0 keeps the very start of its travel for that.
double value_at_travel(const Parameter& parameter, Range span, double travel);
double travel_of_value(const Parameter& parameter, Range span, double value);

/// "440 Hz", "1.5 s", "-6 dB", to five digits.
std::string format_value(const Parameter& parameter, double value);

/// What a user typed, held within the allowed range: "440", "1,5", "2 s", "1.2k", "50 %", "3/4",
/// "A4", "off". None where it is no value of this parameter.
std::optional<double> parse_value(const Parameter& parameter, std::string_view text);

/// "C4" for MIDI note 60, "F#2" for 42.
std::string note_name(int note);

}  // namespace quern
