#include "engine/sequence/lcg.h"

#include <catch2/catch_test_macros.hpp>

#include "engine/sequence/pattern.h"
#include "tests/engine/sequence/helpers.h"

namespace quern::test {
namespace {

using enum LaneId;
using Numbers = std::vector<std::uint64_t>;

Orbit orbit_by_walking(const Lcg& lcg) {
  std::vector<std::uint64_t> visited_at(lcg.m);
  std::uint64_t x = lcg.seed;
  std::uint64_t step = 1;
  for (; visited_at[x] == 0; x = (lcg.a * x + lcg.c) % lcg.m) {
    visited_at[x] = step++;
  }
  return {visited_at[x] - 1, step - visited_at[x]};
}

Lane counting(int length) {
  Lane lane;
  for (int step = 0; step < length; ++step) {
    lane.steps.push_back({.value = 1.0 + step});
  }
  return lane;
}

TEST_CASE("LCGs give the published values") {
  CHECK(lcg_values({17, 13, 31, 1}, 6) == Numbers{1, 30, 27, 7, 8, 25});
  CHECK(lcg_values({7, 2, 16, 1}, 3) == Numbers{1, 9, 1});
  CHECK(lcg_values({13, 2, 16, 1}, 8) == Numbers{1, 15, 5, 3, 9, 7, 13, 11});
  CHECK(lcg_values({5, 3, 16, 1}, 16) ==
        Numbers{1, 8, 11, 10, 5, 12, 15, 14, 9, 0, 3, 2, 13, 4, 7, 6});
  CHECK(lcg_value({16807, 0, 2147483647, 1}, 10000) == 1043618065);
  CHECK(lcg_orbit({7, 2, 16, 1}) == Orbit{0, 2});
  CHECK(lcg_orbit({13, 2, 16, 1}) == Orbit{0, 8});
  CHECK(lcg_orbit({5, 3, 16, 1}) == Orbit{0, 16});
}

TEST_CASE("an LCG in a lane reaches both ends of its range") {
  CHECK(near(values_of(position, drawn_lane({.lcg = Lcg{17, 13, 31, 1}}), 6),
             {0.033, 1.0, 0.9, 0.233, 0.267, 0.833}, 0.0005));
  CHECK(values_of(ticks, drawn_lane({.range = {8, 64}, .quantize = 8, .lcg = Lcg{17, 13, 31, 0}}),
                  11) == Values{8, 32, 40, 56, 8, 64, 64, 16, 24, 56, 16});
  CHECK(values_of(position, drawn_lane({.lcg = Lcg{16807, 0, 2147483647, 1}}), 10001).back() ==
        1043618065.0 / 2147483646);
}

TEST_CASE("a quantised LCG on the edge of a bin falls in the upper bin") {
  // 49 values over u = x/49: in floating point, 1/49 × 49 is less than 1.
  const Values values =
      values_of(pitch, drawn_lane({.range = {0, 48}, .quantize = 1, .lcg = Lcg{1, 1, 50, 0}}), 50);
  for (int x = 0; x < 50; ++x) {
    CHECK(values[x] == std::min(x, 48));
  }
}

TEST_CASE("each step's LCG advances only when that step is read") {
  const Lane lane{.steps = {{.value = 1},
                            {.draw = Draw{.range = {0, 15}, .lcg = Lcg{5, 3, 16, 1}}},
                            {.value = 4},
                            {.draw = Draw{.range = {0, 15}, .lcg = Lcg{13, 2, 16, 1}}}}};
  CHECK(near(values_of(pitch, lane, 12), {1, 1, 4, 1, 1, 8, 4, 15, 1, 11, 4, 5}));
}

TEST_CASE("tails, periods and the full-period conditions agree with walking the orbit") {
  int wrong = 0;
  for (const std::uint64_t m : {2, 4, 7, 12, 16, 18, 27, 30, 40}) {
    for (std::uint64_t a = 0; a < m; ++a) {
      for (std::uint64_t c = 0; c < m; ++c) {
        const Lcg lcg{a, c, m, (a + 3 * c) % m};
        const Orbit walked = orbit_by_walking(lcg);
        wrong += lcg_orbit(lcg) != walked ? 1 : 0;
        wrong += full_period_failures(lcg).empty() != (walked.period == m) ? 1 : 0;
      }
    }
  }
  CHECK(wrong == 0);
  CHECK(full_period_failures({13, 2, 16, 1}) == std::vector<std::string>{"gcd(c, m) is 2, not 1"});
  CHECK(full_period_failures({2, 2, 12, 1}).size() == 3);
}

TEST_CASE("orbits of the largest moduli are known without walking them") {
  CHECK(lcg_orbit({1664525, 1013904223, largest_modulus, 0}) == Orbit{0, largest_modulus});
  CHECK(lcg_orbit({16807, 0, 2147483647, 1}) == Orbit{0, 2147483646});
  CHECK(lcg_orbit({65539, 0, 2147483648, 1}) == Orbit{0, 536870912});
  CHECK(lcg_orbit({2, 0, largest_modulus, 1}) == Orbit{32, 1});
  CHECK(lcg_orbit({4294967290, 0, 4294967291, 5}) == Orbit{0, 2});
}

TEST_CASE("constants are found for any period") {
  for (std::uint64_t period = 1; period <= 70; ++period) {
    const Lcg lcg = find_lcg(period, static_cast<std::uint32_t>(period % 3)).value();
    CHECK(orbit_by_walking(lcg) == Orbit{0, period});
  }
  for (const std::uint64_t period : Numbers{720720, 4294967291, largest_modulus}) {
    CHECK(lcg_orbit(find_lcg(period).value()) == Orbit{0, period});
  }
  CHECK(find_lcg(64, 0) != find_lcg(64, 1));
  CHECK_FALSE(find_lcg(0));
  CHECK_FALSE(find_lcg(largest_modulus + 1));
}

TEST_CASE("the whole pattern repeats after the lcm of its lanes") {
  const Stream stream = stream_of(Trigger::ticks, {{pitch, counting(16)},
                                                   {duration, counting(9)},
                                                   {ticks, counting(5)},
                                                   {gain, counting(7)},
                                                   {offset, counting(11)},
                                                   {phase, counting(13)}});
  const Period period = pattern_period(stream, 120).value();
  CHECK(period.grains == 720720);
  CHECK(period.seconds == 720720 * 3 / 64.0);

  Lane mixed = counting(3);
  mixed.steps[1] = {.draw = Draw{.lcg = Lcg{13, 2, 16, 1}}};
  CHECK(lane_period(mixed).value().grains == 24);
  CHECK_FALSE(lane_period(drawn_lane({})));

  const Stream copied = stream_of(Trigger::ticks, {{pitch, counting(6)}, {copies, fixed_lane(2)}});
  CHECK(pattern_period(copied, 120).value().grains == 3);

  const Stream vast =
      stream_of(Trigger::ticks, {{pan, drawn_lane({.lcg = Lcg{16807, 0, 2147483647, 1}})},
                                 {gain, drawn_lane({.lcg = Lcg{5, 1, largest_modulus, 1}})}});
  CHECK(pattern_period(vast, 120).value().grains == 1073741823 * 0x1p32);
  CHECK_FALSE(pattern_period(vast, 120).value().exact);
}

}  // namespace
}  // namespace quern::test
