// Counter-based random numbers (SplitMix64). Value n of a sequence needs no earlier value, so
// seeking costs nothing.
#pragma once

#include <cstdint>

namespace quern {

/// Spreads every bit of `x` over the whole result.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/// Value `index` of the sequence that `key` names. It also serves to derive one key from another.
constexpr std::uint64_t random_bits(std::uint64_t key, std::uint64_t index) {
  return scramble(key + (index + 1) * 0x9e3779b97f4a7c15);
}

/// Uniform in [0, 1).
constexpr double unit_interval(std::uint64_t bits) {
  // Through a signed integer, which every target converts in one instruction.
  return static_cast<double>(static_cast<std::int64_t>(bits >> 11)) * 0x1p-53;
}

/// Reads one sequence in order.
class Random {
 public:
  explicit constexpr Random(std::uint64_t seed) : key_(scramble(seed)) {}

  constexpr std::uint64_t bits() { return random_bits(key_, index_++); }
  constexpr double unit() { return unit_interval(bits()); }
  constexpr double between(double low, double high) { return low + unit() * (high - low); }
  /// Uniform over 0 … count − 1.
  constexpr int below(int count) {
    return static_cast<int>(((bits() >> 32) * static_cast<std::uint64_t>(count)) >> 32);
  }
  constexpr bool chance(double probability) { return unit() < probability; }

 private:
  std::uint64_t key_;
  std::uint64_t index_ = 0;
};

}  // namespace quern
