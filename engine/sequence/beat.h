#pragma once

namespace quern {

inline constexpr int ticks_per_beat = 32;
inline constexpr int beats_per_bar = 4;

}  // namespace quern
