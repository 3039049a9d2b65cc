#include "engine/patch/values.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

/// The share of a logarithmic control's travel that stands for 0.
constexpr double zero_travel = 0.01;

double held(const Parameter& parameter, double value) {
  return std::isnan(value) ? parameter.default_value
                           : std::clamp(value, parameter.allowed.low, parameter.allowed.high);
}

bool is_filter(const Parameter& parameter) {
  return parameter.name == "lowpass" || parameter.name == "highpass";
}

/// Where the logarithmic part of a span starts.
double log_floor(const Parameter& parameter, Range span) {
  if (span.low > 0) {
    return span.low;
  }
  const bool usable = parameter.usual.low > 0 && parameter.usual.low < span.high;
  return usable ? parameter.usual.low : span.high / 1000;
}

bool is_logarithmic(const Parameter& parameter, Range span) {
  return parameter.taper == Taper::log && span.low >= 0 && span.high > 0;
}

/// "a4", "f#2", "bb-1" as a MIDI note.
std::optional<double> parse_note(std::string_view text) {
  constexpr std::string_view letters = "c d ef g a b";
  const std::size_t semitone = text.empty() ? letters.npos : letters.find(text[0]);
  if (semitone == letters.npos) {
    return std::nullopt;
  }
  text.remove_prefix(1);
  auto note = static_cast<double>(semitone);
  for (const std::string_view accidental : {"#", "♯", "b", "♭"}) {
    if (text.starts_with(accidental)) {
      note += accidental == "#" || accidental == "♯" ? 1 : -1;
      text.remove_prefix(accidental.size());
    }
  }
  const auto octave = parse_number(text);
  return octave && *octave == std::floor(*octave) ? std::optional(note + 12 * (*octave + 1))
                                                  : std::nullopt;
}

std::optional<double> value_of_note(const Parameter& parameter, double note) {
  if (parameter.unit == "Hz" || parameter.unit == "grains/s") {
    return round_to_digits(math::note_to_hz(note), 6);
  }
  if (parameter.unit == "st") {
    return note - math::middle_c_note;
  }
  return parameter.unit == "note" ? std::optional(note) : std::nullopt;
}

/// A number with either decimal mark. "1,000.5" is a thousand and a half.
std::optional<double> parse_decimal(std::string_view text) {
  const std::size_t mark = text.find_last_of(".,");
  const char decimal_mark = mark == text.npos ? '.' : text[mark];
  std::string plain(text);
  std::erase(plain, ' ');
  std::erase(plain, decimal_mark == '.' ? ',' : '.');
  return parse_number(plain, decimal_mark);
}

/// A decimal, a fraction such as "3/4", or a whole number and a fraction such as "1 1/2".
std::optional<double> parse_amount(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == text.npos) {
    return parse_decimal(text);
  }
  std::string_view top = trim(text.substr(0, slash));
  std::optional<double> whole = 0;
  double sign = 1;
  if (const std::size_t space = top.rfind(' '); space != top.npos) {
    whole = parse_decimal(top.substr(0, space));
    sign = is_digit(top[0]) || top[0] == '+' ? 1 : -1;
    top.remove_prefix(space);
  }
  const auto above = parse_decimal(top);
  const auto below = parse_decimal(text.substr(slash + 1));
  return whole && above && below && *below != 0 ? std::optional(*whole + sign * *above / *below)
                                                : std::nullopt;
}

struct Conversion {
  std::string_view unit;
  std::string_view typed;
  double factor;
};

constexpr Conversion conversions[]{
    {"ms", "s", 1000},      {"ms", "sec", 1000},   {"ms", "min", 60000},  {"ms", "us", 0.001},
    {"ms", "µs", 0.001},    {"s", "ms", 0.001},    {"s", "sec", 1},       {"s", "min", 60},
    {"s", "h", 3600},       {"Hz", "khz", 1000},   {"grains/s", "hz", 1}, {"grains/s", "/s", 1},
    {"st", "ct", 0.01},     {"st", "cents", 0.01}, {"st", "oct", 12},     {"°", "deg", 1},
    {"×", "x", 1},          {"×", "%", 0.01},      {"", "%", 0.01},       {"ticks", "beat", 32},
    {"ticks", "beats", 32}, {"beats", "beat", 1},  {"beats", "bar", 4},   {"beats", "bars", 4},
};

std::optional<double> amount_in(std::string_view text, std::string_view suffix, double factor) {
  const auto amount = text.ends_with(suffix)
                          ? parse_amount(trim(text.substr(0, text.size() - suffix.size())))
                          : std::nullopt;
  // Rounding undoes the error of the multiplication, so that "1.1 s" is 1100 ms.
  return amount && factor != 1 ? round_to_digits(*amount * factor, 15) : amount;
}

std::optional<double> parse_any(const Parameter& parameter, std::string_view text) {
  if (text == "off" || text == "on") {
    const bool is_switch = parameter.allowed == Range{0, 1};
    return text == "off" && parameter.allowed.low == 0 ? std::optional(0.0)
           : is_switch                                 ? std::optional(1.0)
                                                       : std::nullopt;
  }
  if (const auto note = parse_note(text)) {
    return value_of_note(parameter, *note);
  }
  auto value = parse_amount(text);
  value = value ? value : amount_in(text, lower_case(parameter.unit), 1);
  value = value ? value : amount_in(text, "k", 1000);
  for (const Conversion& conversion : conversions) {
    if (!value && conversion.unit == parameter.unit) {
      value = amount_in(text, conversion.typed, conversion.factor);
    }
  }
  return value;
}

}  // namespace

double snap_value(const Parameter& parameter, double value, bool fine) {
  value = held(parameter, value);
  if (parameter.taper == Taper::whole) {
    return held(parameter, std::round(value));
  }
  if (parameter.snap <= 0) {
    return held(parameter, round_to_digits(value, fine ? 4 : 3));
  }
  const double step = fine ? parameter.snap / 10 : parameter.snap;
  return held(parameter, round_to_digits(std::round(value / step) * step, 14));
}

double value_at_travel(const Parameter& parameter, Range span, double travel) {
  if (!(travel > 0) || travel >= 1) {
    return travel >= 1 ? span.high : span.low;
  }
  if (!is_logarithmic(parameter, span)) {
    return span.low + travel * (span.high - span.low);
  }
  if (span.low == 0) {
    if (travel < zero_travel) {
      return 0;
    }
    travel = (travel - zero_travel) / (1 - zero_travel);
  }
  const double floor = log_floor(parameter, span);
  return floor * math::pow(span.high / floor, travel);
}

double travel_of_value(const Parameter& parameter, Range span, double value) {
  if (span.low == span.high) {
    return 0;
  }
  if (!is_logarithmic(parameter, span)) {
    return std::clamp((value - span.low) / (span.high - span.low), 0.0, 1.0);
  }
  const double floor = log_floor(parameter, span);
  const double travel = std::clamp(
      math::log2(std::max(value / floor, 1.0)) / math::log2(span.high / floor), 0.0, 1.0);
  return span.low > 0 || value <= 0 ? travel : zero_travel + travel * (1 - zero_travel);
}

std::string format_value(const Parameter& parameter, double value) {
  if (value == 0 && is_filter(parameter)) {
    return "off";
  }
  std::string unit(parameter.unit);
  if (unit == "note" && value == std::floor(value) && std::abs(value) < 1000) {
    return note_name(static_cast<int>(value));
  }
  if (std::abs(value) >= 1000 && (unit == "ms" || unit == "Hz")) {
    value /= 1000;
    unit = unit == "ms" ? "s" : "kHz";
  }
  const bool attached = unit.empty() || unit == "°" || unit == "×";
  return print_number(std::abs(value) < 1e5 ? round_to_digits(value, 5) : std::round(value)) +
         (attached ? "" : " ") + unit;
}

std::optional<double> parse_value(const Parameter& parameter, std::string_view text) {
  const auto value = parse_any(parameter, lower_case(trim(first_bytes(text, 256))));
  if (!value) {
    return std::nullopt;
  }
  return held(parameter, parameter.taper == Taper::whole ? std::round(*value) : *value);
}

std::string note_name(int note) {
  constexpr std::string_view names[]{"C",  "C#", "D",  "D#", "E",  "F",
                                     "F#", "G",  "G#", "A",  "A#", "B"};
  const int degree = (note % 12 + 12) % 12;
  return std::string(names[degree]) + std::to_string((note - degree) / 12 - 1);
}

}  // namespace quern
