#pragma once

#include <cstdint>

#include "engine/base/bits.h"

namespace quern {

/// The nearest integer, for work that is done for every grain. In wasm a cast checks its range,
/// and takes four times as long. Anything out of range gives some number, and no fault.
inline std::int32_t whole_number(double value) {
  return static_cast<std::int32_t>(bits_as<std::uint64_t>(value + 0x1.8p52));
}

}  // namespace quern
