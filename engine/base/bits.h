#pragma once

namespace quern {

/// std::bit_cast, which the standard library of Emscripten 3.1.6 lacks.
template <typename To, typename From>
constexpr To bits_as(const From& from) {
  return __builtin_bit_cast(To, from);
}

}  // namespace quern
