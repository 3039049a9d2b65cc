#pragma once

#include <cstdint>
#include <initializer_list>

#include "engine/dsp/random.h"
#include "engine/patch/lane.h"

namespace quern::seeds {

/// The generator's choices. Compilers order a call's arguments as they please, so roll at most once
/// in an expression, unless the rolls are the items of one braced list.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}

  /// Both ends included.
  int between(int low, int high) { return low + random_.below(high - low + 1); }
  bool percent(int chance) { return random_.below(100) < chance; }

  template <typename T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[random_.below(static_cast<int>(choices.size()))];
  }

  /// A full-period LCG that repeats within a few bars of sixteenths.
  Lcg riff() { return seeded(pick<Lcg>({{5, 3, 16}, {13, 7, 16}, {13, 7, 32}, {21, 11, 32}})); }
  /// A full-period LCG whose period cuts across the bars.
  Lcg wander() {
    return seeded(pick<Lcg>(
        {{4, 1, 9}, {6, 2, 25}, {7, 4, 27}, {13, 5, 36}, {8, 3, 49}, {21, 7, 64}, {31, 7, 81}}));
  }

 private:
  Lcg seeded(Lcg lcg) {
    lcg.seed = static_cast<std::uint64_t>(random_.below(static_cast<int>(lcg.m)));
    return lcg;
  }

  Random random_;
};

}  // namespace quern::seeds
