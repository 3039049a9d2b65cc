#include "engine/base/numbers.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "engine/base/text.h"

// The C library rounds correctly on every platform, and only its decimal mark depends on the
// locale. So it is never given a mark, and the one that it prints is skipped.

namespace quern {
namespace {

// A double holds these exactly, so one multiplication or division by them is correctly rounded.
constexpr std::array<double, 23> powers_of_ten{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                               1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                               1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr std::uint64_t largest_exact = std::uint64_t{1} << 53;

Decimal with_digits(double value, int count) {
  std::array<char, 48> text{};
  std::snprintf(text.data(), text.size(), "%.*e", count - 1, std::abs(value));
  Decimal decimal{.negative = value < 0};
  const char* c = text.data();
  for (; *c != 'e'; ++c) {
    decimal.digits = is_digit(*c) ? decimal.digits * 10 + (*c - '0') : decimal.digits;
  }
  decimal.exponent = std::atoi(c + 1) - (count - 1);
  return decimal;
}

Decimal without_trailing_zeros(Decimal decimal) {
  while (decimal.digits % 10 == 0) {
    decimal.digits /= 10;
    ++decimal.exponent;
  }
  return decimal;
}

/// Takes a sign off the text, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  for (const std::string_view sign : {"+", "-", "−", "–", "‐", "‑", "－"}) {
    if (text.starts_with(sign)) {
      text.remove_prefix(sign.size());
      return sign != "+";
    }
  }
  return false;
}

std::string_view take_digits(std::string_view& text) {
  const auto count = std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

std::uint64_t value_of(std::string_view digits, std::uint64_t value, std::uint64_t ceiling) {
  for (const char c : digits) {
    value = std::min(value * 10 + (c - '0'), ceiling);
  }
  return value;
}

}  // namespace

Decimal to_decimal(double value) {
  if (value == 0 || !std::isfinite(value)) {
    return {};
  }
  const double size = std::abs(value);
  for (std::size_t i = 0; i < powers_of_ten.size() && size * powers_of_ten[i] < 1e15; ++i) {
    const auto digits = std::llround(size * powers_of_ten[i]);
    if (static_cast<double>(digits) / powers_of_ten[i] == size) {
      return without_trailing_zeros(
          {value < 0, static_cast<std::uint64_t>(digits), -static_cast<int>(i)});
    }
  }
  // The loop above has ruled out 15 digits and fewer, unless the value is huge or tiny.
  for (int count = size > 1e-7 && size < 1e15 ? 16 : 1; count < 17; ++count) {
    const Decimal decimal = with_digits(value, count);
    if (from_decimal(decimal) == value) {
      return without_trailing_zeros(decimal);
    }
  }
  return without_trailing_zeros(with_digits(value, 17));
}

double from_decimal(const Decimal& decimal) {
  double size = 0;
  if (decimal.digits < largest_exact && decimal.exponent >= -22 && decimal.exponent <= 22) {
    const auto digits = static_cast<double>(decimal.digits);
    const double power = powers_of_ten[std::abs(decimal.exponent)];
    size = decimal.exponent < 0 ? digits / power : digits * power;
  } else {
    std::array<char, 48> text{};
    std::snprintf(text.data(), text.size(), "%llue%d",
                  static_cast<unsigned long long>(decimal.digits), decimal.exponent);
    size = std::strtod(text.data(), nullptr);
  }
  return decimal.negative && size != 0 ? -size : size;
}

double round_to_digits(double value, int digits) {
  return std::isfinite(value) ? from_decimal(with_digits(value, std::clamp(digits, 1, 17))) : value;
}

void append_number(std::string& text, double value) {
  if (!std::isfinite(value)) {
    text += std::isnan(value) ? "nan" : value < 0 ? "-inf" : "inf";
    return;
  }
  const Decimal decimal = to_decimal(value);
  const std::string digits = std::to_string(decimal.digits);
  const int before_point = static_cast<int>(digits.size()) + decimal.exponent;
  if (decimal.negative) {
    text += '-';
  }
  if (before_point < -5 || before_point > 21) {
    text += digits[0];
    if (digits.size() > 1) {
      text.append(".").append(digits, 1);
    }
    text.append("e").append(std::to_string(before_point - 1));
  } else if (decimal.exponent >= 0) {
    text.append(digits).append(decimal.exponent, '0');
  } else if (before_point > 0) {
    text.append(digits, 0, before_point).append(".").append(digits, before_point);
  } else {
    text.append("0.").append(-before_point, '0').append(digits);
  }
}

std::string print_number(double value) {
  std::string text;
  append_number(text, value);
  return text;
}

std::string print_fixed(double value, int decimals) {
  if (!std::isfinite(value)) {
    return print_number(value);
  }
  std::array<char, 340> buffer{};
  std::snprintf(buffer.data(), buffer.size(), "%.*f", std::clamp(decimals, 0, 17), std::abs(value));
  std::string_view rest = buffer.data();
  std::string text(take_digits(rest));
  if (!rest.empty()) {
    text.append(".").append(rest.substr(rest.find_first_of("0123456789")));
  }
  return value < 0 && text.find_first_not_of("0.") != std::string::npos ? "-" + text : text;
}

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  text = trim(text);
  const bool negative = !text.empty() && !is_digit(text[0]) && take_sign(text);
  const std::string_view whole = take_digits(text);
  std::string_view fraction;
  if (text.starts_with(decimal_mark)) {
    text.remove_prefix(1);
    fraction = take_digits(text);
  }
  int exponent = 0;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    const int sign = take_sign(text) ? -1 : 1;
    const std::string_view digits = take_digits(text);
    if (digits.empty()) {
      return std::nullopt;
    }
    exponent = sign * static_cast<int>(value_of(digits, 0, 1'000'000'000));
  }
  if (!text.empty() || (whole.empty() && fraction.empty())) {
    return std::nullopt;
  }
  exponent -= static_cast<int>(fraction.size());
  const std::uint64_t digits = value_of(fraction, value_of(whole, 0, largest_exact), largest_exact);
  double size = 0;
  if (digits < largest_exact) {
    size = from_decimal({false, digits, exponent});
  } else {
    std::string plain(whole);
    plain.append(fraction).append("e").append(std::to_string(exponent));
    size = std::strtod(plain.c_str(), nullptr);
  }
  return std::isfinite(size) ? std::optional(negative && size != 0 ? -size : size) : std::nullopt;
}

}  // namespace quern
