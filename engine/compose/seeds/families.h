#pragma once

#include <cstdint>
#include <string_view>

#include "engine/compose/seeds/sketch.h"

namespace quern::seeds {

/// A kind of piece: a tempo, a room, and a choice of parts that leave each other space.
struct Family {
  std::string_view name;
  void (*compose)(Sketch&);
  bool in_key = true;
};

const Family& family_of(std::uint32_t seed);

}  // namespace quern::seeds
