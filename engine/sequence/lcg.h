// The arithmetic of linear congruential generators. Every answer comes at once, for any m.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/patch/lane.h"

namespace quern {

inline constexpr std::uint64_t largest_modulus = std::uint64_t{1} << 32;

/// The value `steps` steps after the seed.
std::uint64_t lcg_value(const Lcg& lcg, std::uint64_t steps);
/// The first `count` values, from the seed on.
std::vector<std::uint64_t> lcg_values(const Lcg& lcg, std::size_t count);

struct Orbit {
  std::uint64_t tail = 0;  ///< Values before the first that comes back.
  std::uint64_t period = 1;
  bool operator==(const Orbit&) const = default;
};
Orbit lcg_orbit(const Lcg& lcg);

/// One line for each Hull–Dobell condition that fails. With none, the period is m.
std::vector<std::string> full_period_failures(const Lcg& lcg);

/// Constants with exactly this period, from 1 to 2^32, and no tail. Each `variant` gives another
/// choice where there is one.
std::optional<Lcg> find_lcg(std::uint64_t period, std::uint32_t variant = 0);

}  // namespace quern
