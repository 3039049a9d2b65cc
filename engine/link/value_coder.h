// Codes flags, numbers and text, and learns their odds as it goes. Every constant here is part of
// the link format.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/limits.h"
#include "engine/link/digit_coder.h"
#include "engine/link/tallies.h"

namespace quern::links {

/// Names the situation that a value is in, so that like values share what has been learnt. The odds
/// in `exact`, such as "a pitch lane's range", start from those in `broad`, such as "any range".
struct Context {
  std::uint32_t broad = 0;
  std::uint32_t exact = 0;

  [[nodiscard]] Context then(std::uint32_t part) const;
  [[nodiscard]] Context then(std::string_view part) const;
};

/// Like DigitCoder, it writes and reads through the same calls. A writer can be copied, to try two
/// ways of saying something.
class ValueCoder {
 public:
  /// It remembers 2^`memory_bits` contexts.
  ValueCoder(DigitCoder digits, int memory_bits);

  /// `percent` is the chance of a yes before anything has been learnt.
  bool flag(bool value, Context context, int percent = 50);
  std::uint64_t uniform(std::uint64_t value, std::uint64_t count) {
    return digits_.uniform(value, count);
  }
  /// Below 2^33. Small values are shorter.
  std::uint64_t count(std::uint64_t value, Context context);
  /// Any finite double, by its decimal digits, or as one of the last few of its `family`.
  /// `typical` gives the expected order of magnitude.
  double number(double value, Context context, std::uint32_t family, double typical);
  /// Fails past `most` bytes.
  std::string text(std::string_view value, std::size_t most);
  /// Makes text that resembles `sample` shorter.
  void expect_text(std::string_view sample);

  /// A writer fails once it has written more digits than this.
  void limit_digits(std::size_t most) { most_digits_ = most; }
  [[nodiscard]] std::size_t digit_limit() const { return most_digits_; }

  void fail() { failed_ = true; }
  [[nodiscard]] bool failed() const {
    return failed_ || digits_.overrun() || digits_.written() > most_digits_;
  }
  DigitCoder& digits() { return digits_; }

 private:
  bool bit(bool value, std::initializer_list<std::uint32_t> broad_to_exact, int percent);
  int unary(int value, int most, Context context, std::initializer_list<int> percents);
  double decimal(double value, Context context, double typical);
  char character(char value, std::string_view before);

  DigitCoder digits_;
  Tallies tallies_;
  std::map<std::uint32_t, std::vector<double>> recent_;
  std::size_t most_digits_ = limits::link_bytes;
  bool learning_only_ = false;
  bool failed_ = false;
};

}  // namespace quern::links
