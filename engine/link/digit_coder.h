// A binary arithmetic coder whose output is base-62 digits, so a link wastes no bits on characters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace quern::links {

inline constexpr int radix = 62;
using Digits = std::vector<std::uint8_t>;

/// Probabilities are in units of 1/certain.
inline constexpr std::uint32_t certain = 1 << 16;

/// It writes or reads, through the same calls: a writer returns the value that it is given, and a
/// reader ignores that and returns what it finds. So one description of a format serves both ways.
class DigitCoder {
 public:
  DigitCoder() = default;
  explicit DigitCoder(std::span<const std::uint8_t> input);

  /// `chance` of a 1 lies strictly between 0 and `certain`.
  bool bit(bool value, std::uint32_t chance);
  /// One of `count` equally likely values. `count` is from 1 to 2^32.
  std::uint64_t uniform(std::uint64_t value, std::uint64_t count);

  /// Whether a reader has needed more digits than any writer would have left out.
  [[nodiscard]] bool overrun() const { return reading_ && next_ > input_.size() + window_digits; }
  /// Whether this writer has used less room than the other.
  [[nodiscard]] bool shorter_than(const DigitCoder& other) const;
  [[nodiscard]] std::size_t written() const { return output_.size(); }
  /// The fewest digits that read back as all that was written.
  Digits finish();

 private:
  static constexpr std::size_t window_digits = 9;
  static constexpr std::uint64_t window = 13'537'086'546'263'552;  // 62^9

  void narrow(std::uint64_t start, std::uint64_t size);
  void shift_digit();

  bool reading_ = false;
  std::span<const std::uint8_t> input_;
  std::size_t next_ = 0;
  Digits output_;
  /// For a writer, the start of the interval. For a reader, how far into it the input lies.
  std::uint64_t low_ = 0;
  std::uint64_t range_ = window;
};

}  // namespace quern::links
