#pragma once

#include <array>
#include <cstdint>

#include "engine/sequence/image.h"
#include "engine/sequence/lcg.h"

namespace quern {

/// Gives any value of any LCG, and remembers where it was so that the next value takes one step.
/// Forgetting costs only time. That leaves lanes with no state but a count of their reads, which
/// any edit of the patch can keep.
class LcgMemory {
 public:
  /// `reader` is a random number that stays the same for one step in one run.
  std::uint32_t value(const image::Lcg& lcg, std::uint64_t index, std::uint64_t reader) {
    Place& place = places_[reader % places_.size()];
    const std::uint64_t m = std::uint64_t{lcg.top} + 1;
    if (!(place.lcg == lcg) || index < place.index) {
      place = {lcg, 0, lcg.seed};
    }
    if (index == place.index + 1) {
      place.x = static_cast<std::uint32_t>((std::uint64_t{lcg.a} * place.x + lcg.c) % m);
    } else if (index != place.index) {
      place.x =
          static_cast<std::uint32_t>(lcg_value({lcg.a, lcg.c, m, place.x}, index - place.index));
    }
    place.index = index;
    return place.x;
  }

 private:
  struct Place {
    image::Lcg lcg;
    std::uint64_t index = 0;
    std::uint32_t x = 0;
  };
  std::array<Place, 4096> places_{};
};

}  // namespace quern
