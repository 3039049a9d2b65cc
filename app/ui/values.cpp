#include "app/ui/values.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/patch/values.h"

namespace quern::ui {
namespace {

std::string rounded(double value, int digits) {
  return print_number(round_to_digits(value, digits));
}

}  // namespace

Range span_with(const Parameter& parameter, double value) {
  Range span = parameter.usual;
  if (parameter.taper == Taper::log && value <= 0) {
    return span;
  }
  span.low = std::min(span.low, value);
  span.high = std::max(span.high, value);
  return span;
}

double nudged(const Parameter& parameter, double value, int way, bool fine) {
  const double width = parameter.usual.high - parameter.usual.low;
  double next = value + way;
  if (parameter.taper == Taper::log) {
    next = value <= 0 ? (way > 0 ? parameter.usual.low : value)
                      : value * std::pow(fine ? 1.01 : 1.06, way);
  } else if (parameter.taper == Taper::linear) {
    const double step = std::pow(10.0, std::round(std::log10(width / 100)));
    next = value + way * std::max(step, parameter.snap) * (fine ? 0.1 : 1);
  }
  return snap_value(parameter, next, fine);
}

std::string shown_value(const Parameter& parameter, double value) {
  if (parameter.name == "pan") {
    const std::string amount = rounded(std::abs(value) * 100, 3);
    return value == 0 ? "Centre" : (value < 0 ? "L " : "R ") + amount;
  }
  if (value == 0 && (parameter.name == "lowpass" || parameter.name == "highpass")) {
    return "Off";
  }
  std::string words = format_value(parameter, value);
  if (words.starts_with('-')) {
    words.replace(0, 1, "−");
  } else if (value > 0 && parameter.allowed.low < 0 &&
             (parameter.unit == "st" || parameter.unit == "dB")) {
    words.insert(0, "+");
  }
  return words;
}

std::string shown_range(const Parameter& parameter, Range range) {
  std::string low = shown_value(parameter, round_to_digits(range.low, 4));
  const std::string high = shown_value(parameter, round_to_digits(range.high, 4));
  const std::size_t space = high.rfind(' ');
  if (parameter.name != "pan" && space != std::string::npos && low.ends_with(high.substr(space))) {
    low.resize(low.size() - (high.size() - space));
  }
  return low + " to " + high;
}

std::string grouped(double count) {
  if (!(count < 1e15)) {
    const double exponent = std::floor(std::log10(std::min(count, 1e308)));
    return rounded(std::min(count, 1e308) / std::pow(10.0, exponent), 2) + "e" +
           print_number(exponent);
  }
  std::string digits = print_fixed(count, 0);
  for (auto at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) {
    digits.insert(static_cast<std::size_t>(at), " ");
  }
  return digits;
}

std::string counted(double count, std::string_view noun) {
  return grouped(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string shown_seconds(double seconds) {
  struct Unit {
    double from;
    double seconds;
    const char* name;
  };
  static constexpr std::array<Unit, 4> units{{{6.4e7, 31557600, " years"},
                                              {172800, 86400, " days"},
                                              {7200, 3600, " h"},
                                              {120, 60, " min"}}};
  for (const Unit& unit : units) {
    if (seconds >= unit.from) {
      return rounded(seconds / unit.seconds, 2) + unit.name;
    }
  }
  return seconds < 1 ? rounded(seconds * 1000, 3) + " ms" : print_fixed(seconds, 1) + " s";
}

std::string shown_clock(double seconds) {
  const auto whole = static_cast<long long>(std::max(seconds, 0.0));
  return std::to_string(whole / 60) + (whole % 60 < 10 ? ":0" : ":") + std::to_string(whole % 60);
}

std::string shown_bytes(std::uint64_t bytes) {
  const auto count = static_cast<double>(bytes);
  return count >= 1e9   ? rounded(count / 1e9, 2) + " GB"
         : count >= 1e6 ? rounded(count / 1e6, 2) + " MB"
                        : rounded(count / 1e3, 2) + " kB";
}

std::string pretty(std::string_view name) {
  static constexpr std::array<std::string_view, 9> initials{"am",  "rm",  "fm",  "pm",   "asd",
                                                            "fof", "lfo", "lcg", "vosim"};
  const bool capitals = std::find(initials.begin(), initials.end(), name) != initials.end();
  std::string label(name);
  for (std::size_t i = 0; i < label.size(); ++i) {
    if (label[i] == '_') {
      label[i] = ' ';
    } else if ((capitals || i == 0) && label[i] >= 'a' && label[i] <= 'z') {
      label[i] = static_cast<char>(label[i] - 'a' + 'A');
    }
  }
  return label;
}

}  // namespace quern::ui
