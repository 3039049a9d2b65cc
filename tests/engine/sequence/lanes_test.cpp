#include <catch2/catch_test_macros.hpp>
#include <numeric>
#include <set>

#include "engine/sequence/distribution.h"
#include "tests/engine/sequence/helpers.h"

namespace quern::test {
namespace {

using enum LaneId;

/// Against weights over equal slices of 0 … 1. Infinite if a slice of weight 0 was drawn.
double chi_square(const Values& values, const Values& weights) {
  Values counts(weights.size());
  for (const double value : values) {
    counts.at(static_cast<std::size_t>(value * static_cast<double>(weights.size()))) += 1;
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  double sum = 0;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const double expected = static_cast<double>(values.size()) * weights[k] / total;
    sum += counts[k] == expected ? 0 : (counts[k] - expected) * (counts[k] - expected) / expected;
  }
  return sum;
}

Lane following(Follow follow, double own = 0) { return {.steps = {{own}}, .follow = follow}; }

TEST_CASE("drawn values match their curve") {
  // 18.47 and 27.88 are the 99.9 % points for 4 and 9 degrees of freedom.
  const Values curve{1, 0, 4, 2, 0, 8, 1, 0};
  CHECK(chi_square(values_of(position, drawn_lane({.curve = curve}), 20000), curve) < 18.47);
  const Draw quantized{.range = {0, 0.875}, .curve = curve, .quantize = 0.125};
  CHECK(chi_square(values_of(position, drawn_lane(quantized), 20000), curve) < 18.47);
  CHECK(chi_square(values_of(position, drawn_lane({}), 20000), Values(10, 1)) < 27.88);
}

TEST_CASE("a slice of weight 0 is never chosen, even at u = 0, 1 or an edge") {
  const Draw draw{.range = {0, 4}, .curve = {0, 1, 0, 1, 0}, .quantize = 1, .lcg = Lcg{1, 1, 5, 0}};
  CHECK(values_of(pitch, drawn_lane(draw), 5) == Values{1, 1, 3, 3, 3});
  CHECK(lcg_draw_values(draw, 5) == Values{1, 1, 3, 3, 3});
  const Draw smooth{.range = {0, 5}, .curve = {0, 1, 0, 1, 0}};
  CHECK(draw_value(smooth, 0) == 1);
  CHECK(draw_value(smooth, 0.25) == 1.5);
  CHECK(draw_value(smooth, 1) < 4);
  CHECK(draw_value({.curve = {1e308, 1e308}}, 0.75) == 0.75);
}

TEST_CASE("a logarithmic draw is even in ratio, and rounds to the nearest step") {
  Draw draw{.range = {100, 1600}, .lcg = Lcg{1, 1, 5, 0}, .log = true};
  CHECK(near(values_of(frequency, drawn_lane(draw), 5), {100, 200, 400, 800, 1600}));
  draw.quantize = 250;
  CHECK(values_of(frequency, drawn_lane(draw), 5) == Values{100, 100, 350, 850, 1600});
}

TEST_CASE("editing one lane changes no other lane's values") {
  Patch patch = patch_of(Trigger::poisson, {{pan, drawn_lane({})}, {position, drawn_lane({})}});
  const Grains before = list_grains(patch, {.count = 50});
  CHECK(column(before, pan) != column(before, position));
  patch.streams[0].lanes[position] = steps({0, 0.5});
  patch.streams[0].lanes[pitch] = drawn_lane({});
  const Grains after = list_grains(patch, {.count = 50});
  CHECK(column(after, pan) == column(before, pan));
  CHECK(times(after) == times(before));
  patch.seed = 2;
  CHECK(column(list_grains(patch, {.count = 50}), pan) != column(before, pan));
}

TEST_CASE("a draw on its own clock holds or glides") {
  Draw draw{.range = {0, 15}, .lcg = Lcg{5, 3, 16, 1}, .clock_hz = 10};
  CHECK(near(values_of(pitch, drawn_lane(draw), 7), {1, 1, 8, 8, 11, 11, 10}));
  draw.glide = true;
  CHECK(near(values_of(pitch, drawn_lane(draw), 7), {1, 4.5, 8, 9.5, 11, 10.5, 10}));
  draw.clock_hz = 60;
  CHECK(near(values_of(pitch, drawn_lane(draw), 4), {1, 10, 15, 0}));
}

TEST_CASE("a keyframed peak travels through the values in between") {
  const Draw draw{.range = {0, 40},
                  .keyframes = {{0, {0, 40}, {1, 0, 0, 0}}, {2, {0, 40}, {0, 0, 0, 1}}}};
  const Patch patch =
      patch_of(Trigger::periodic, {{density, fixed_lane(200)}, {pitch, drawn_lane(draw)}});
  Values above_floor;
  for (const Grain& grain : list_grains(patch, {.seconds = 3})) {
    above_floor.push_back(grain[pitch] - 15 * std::min(grain.time, 2.0));
  }
  CHECK(near({extent(above_floor).low, extent(above_floor).high}, {0, 10}, 0.2));

  std::vector<float> bins(8);
  draw_density(draw, 1, {0, 40}, bins);
  CHECK(near({bins.begin(), bins.end()}, {0, 0, 0, 0.5, 0.5, 0, 0, 0}, 1e-4));
}

TEST_CASE("keyframes move values and tendency masks, on the draw's own grid") {
  Draw draw{.range = {0, 24}, .keyframes = {{0.05, {0, 0}}, {0.25, {12, 12}}}};
  CHECK(near(values_of(pitch, drawn_lane(draw), 7), {0, 0, 3, 6, 9, 12, 12}));
  draw.quantize = 5;
  CHECK(values_of(pitch, drawn_lane(draw), 7) == Values{0, 0, 5, 5, 10, 10, 10});
  draw.keyframes = {{0, {4, 16}}};
  const Values masked = values_of(pitch, drawn_lane(draw), 100);
  CHECK(std::set(masked.begin(), masked.end()) == std::set<double>{5, 10, 15});

  const Draw rising{.range = {1, 1}, .log = true, .keyframes = {{0, {10, 100}}, {2, {40, 900}}}};
  CHECK(near({draw_range(rising, 1).low, draw_range(rising, 1).high}, {20, 300}));
}

TEST_CASE("a lane follows another lane's value for the same grain") {
  const Patch wavelets = patch_of(
      Trigger::periodic,
      {{frequency, steps({100, 400, 0})},
       {duration, following({.lane = frequency, .mapping = Mapping::reciprocal, .factor = 8000})},
       {delay,
        following({.lane = duration, .factor = 0, .shift = 2, .combine = Combine::multiply}, 3)},
       {gain, following({.lane = duration,
                         .mapping = Mapping::points,
                         .points = {{40, 0}, {120, -8}},
                         .combine = Combine::add},
                        -1)}});
  const Grains grains = list_grains(wavelets, {.count = 3});
  CHECK(column(grains, duration) == Values{80, 20, 30000});
  CHECK(column(grains, gain) == Values{-5, -1, -9});
  CHECK(column(grains, delay) == Values{6, 6, 6});
}

TEST_CASE("LFOs run freely or with the beat") {
  const auto lfo = [](Lfo settings) { return values_of(pitch, following({.lfo = settings}), 5); };
  CHECK(near(lfo({LfoShape::sine, 5}), {0, 1, 0, -1, 0}));
  CHECK(near(lfo({LfoShape::triangle, 2.5}), {0, 0.5, 1, 0.5, 0}));
  CHECK(near(lfo({LfoShape::saw, 5}), {-1, -0.5, 0, 0.5, -1}));
  CHECK(near(lfo({LfoShape::square, 5}), {1, 1, -1, -1, 1}));
  CHECK(near(lfo({.beats = 0.4, .phase = 90}), {1, 0, -1, 0, 1}));
}

TEST_CASE("a tuning snaps pitches and frequencies to its scale") {
  Lane lane = steps({0.9, 1.1, 3.4, 6.1, 11.6, -1.2, -13});
  lane.tuning = Tuning{"major"};
  CHECK(values_of(pitch, lane, 7) == Values{0, 2, 4, 7, 12, -1, -13});
  lane.tuning = Tuning{"Unsorted", {1000, -1000, 1900}, 1};
  CHECK(near(values_of(pitch, lane, 7), {1, 1, 1, 10, 11, 1, -9}));

  lane = steps({430, 500, 0});
  lane.tuning = Tuning{"minor_triad", {}, 9};
  CHECK(near(values_of(frequency, lane, 3), {440, 523.2511, 0}, 1e-4));
}

TEST_CASE("chance silences grains while the lanes advance") {
  Patch patch = patch_of(Trigger::periodic, {{chance, steps({1, 0})}, {pitch, steps({1, 2, 3})}});
  CHECK(column(list_grains(patch, {.count = 4}), pitch) == Values{1, 3, 2, 1});
  patch.streams[0].lanes[chance] = fixed_lane(0.25);
  // Four standard deviations of the binomial.
  CHECK(std::abs(static_cast<double>(list_grains(patch, {.seconds = 500}).size()) - 2500) < 174);
}

TEST_CASE("copies share what they read, and the other lanes advance for each") {
  Patch patch = patch_of(Trigger::periodic, {{copies, steps({3, 1})},
                                             {position, steps({0.25, 0.5})},
                                             {duration, steps({10, 20})},
                                             {gain, steps({1, 2, 3, 4, 5})}});
  patch.streams[0].level = -10;
  const Grains grains = list_grains(patch, {.count = 6});
  CHECK(times(grains) == Values{0, 0, 0, 0.05, 0.1, 0.1});
  CHECK(column(grains, position) == Values{0.25, 0.25, 0.25, 0.5, 0.25, 0.25});
  CHECK(column(grains, duration) == Values{10, 10, 10, 20, 10, 10});
  CHECK(column(grains, gain) == Values{-9, -8, -7, -6, -5, -9});
}

TEST_CASE("normalize divides by the root of the overlap where that exceeds 1") {
  Patch patch =
      patch_of(Trigger::periodic, {{density, fixed_lane(1000)}, {duration, steps({100, 0.5})}});
  patch.streams[0].normalize = true;
  CHECK(near(column(list_grains(patch, {.count = 3}), gain), {-20, 0, -20}));
}

TEST_CASE("a grain and its stream tell which steps were read") {
  Playing playing(patch_of(Trigger::periodic, {{pitch, steps({1, 2, 3})}, {pan, steps({0, 1})}}));
  playing.until(0.09);
  CHECK(playing->steps(0)[pitch] == 1);
  const SequencedGrain third = *playing->next(1);
  CHECK(third.steps[pitch] == 2);
  CHECK(third.steps[pan] == 0);
}

}  // namespace
}  // namespace quern::test
