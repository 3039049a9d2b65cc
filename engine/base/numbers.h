// Numbers to text and back: exact, the same on every platform, and deaf to the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace quern {

/// The shortest text that reads back as the same double: "0.1", "440", "1e-9". −0 prints as "0".
std::string print_number(double value);
void append_number(std::string& text, double value);
/// Rounded to that many decimals, at most 17: "0.500000000".
std::string print_fixed(double value, int decimals);

/// All of `text`, blanks aside, as the nearest double. It takes a sign (a typographic minus or dash
/// too), digits with `decimal_mark`, and an exponent. Infinities and NaN are not numbers.
std::optional<double> parse_number(std::string_view text, char decimal_mark = '.');

/// ±digits × 10^exponent.
struct Decimal {
  bool negative = false;
  std::uint64_t digits = 0;
  int exponent = 0;
};

/// The fewest digits that give this finite value back. They do not end in 0, unless all is 0.
Decimal to_decimal(double value);
/// The nearest double, which is infinite past the largest.
double from_decimal(const Decimal& decimal);

/// The double nearest to `value` written with that many significant digits.
double round_to_digits(double value, int digits);

}  // namespace quern
