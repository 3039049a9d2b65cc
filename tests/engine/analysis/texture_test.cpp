#include "engine/analysis/texture.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/analysis/pursuit.h"
#include "engine/link/link.h"
#include "engine/sequence/listing.h"
#include "tests/support/atom_sounds.h"
#include "tests/support/likeness.h"

using namespace quern;
using namespace quern::test;
using Catch::Approx;

namespace {

/// Two seconds of low, long, loud and sparse atoms on the left, then two of the opposite.
std::vector<Atom> two_halves() {
  Random random(3);
  std::vector<Atom> atoms;
  for (int i = 0; i < 1000; ++i) {
    const bool first = i % 5 == 0;
    atoms.push_back({.time = random.between(0, 2) + (first ? 0 : 2),
                     .duration_ms = random.between(0.9, 1.1) * (first ? 32 : 10),
                     .frequency_hz = random.between(0.8, 1.2) * (first ? 300 : 3000),
                     .gain_db = first ? -20.0 : -35.0,
                     .pan = -0.5});
  }
  return atoms;
}

struct Census {
  double per_second = 0;
  Grain mean;
};

/// Of the grains that start within `part` of each of 10 passes.
Census census(const Patch& patch, Range part) {
  const double pass = patch.timeline.length / patch.timeline.speed;
  std::vector<Grain> grains = list_grains(patch, {.seconds = 10 * pass});
  std::erase_if(grains, [&](const Grain& grain) {
    const double place = std::fmod(grain.time, pass) / pass;
    return place < part.low || place > part.high;
  });
  const auto count = static_cast<double>(grains.size());
  Census result{.per_second = count / (10 * pass * (part.high - part.low))};
  for (const Grain& grain : grains) {
    for (const LaneId lane : {LaneId::frequency, LaneId::duration, LaneId::gain, LaneId::pan}) {
      result.mean[lane] += grain[lane] / count;
    }
  }
  return result;
}

constexpr Range early{0.1, 0.4};
constexpr Range late{0.6, 0.9};

}  // namespace

TEST_CASE("A texture has its original's spectrum and a short link, and needs no recording") {
  for (const char* name : {"loop_tabla", "ambi_choir"}) {
    const Audio sound = left_of(factory_audio(name, 1));
    const Patch patch = *make_texture(analyse(sound)->atoms, sound.seconds());
    CAPTURE(name);
    CHECK(patch.sources == std::vector{Source{}});
    const std::string link = *make_link(patch);
    CHECK(link.size() <= 2000);
    CHECK(std::get<Patch>(*read_link(link)) == patch);
    CHECK(third_octave_distance_db(sound, render_audio({patch}, {}, 3, {.rate = sound.rate})) < 4);
  }
}

TEST_CASE("A texture keeps the local laws of frequency, level, duration and density") {
  const Patch patch = *make_texture(two_halves(), 4);
  const Census first = census(patch, early);
  const Census second = census(patch, late);
  CHECK(first.per_second == Approx(100).epsilon(0.3));
  CHECK(second.per_second == Approx(400).epsilon(0.3));
  CHECK(first.mean[LaneId::frequency] == Approx(300).epsilon(0.1));
  CHECK(second.mean[LaneId::frequency] == Approx(3000).epsilon(0.1));
  CHECK(first.mean[LaneId::duration] == Approx(32).epsilon(0.2));
  CHECK(second.mean[LaneId::duration] == Approx(10).epsilon(0.2));
  CHECK(first.mean[LaneId::gain] == Approx(-20).margin(3));
  CHECK(second.mean[LaneId::gain] == Approx(-35).margin(3));
  CHECK(first.mean[LaneId::pan] == Approx(-0.5));
}

TEST_CASE("A texture's speed and density change independently") {
  const Patch patch = *make_texture(two_halves(), 4);
  const Census usual = census(patch, early);

  Patch fast = patch;
  fast.timeline.speed = 2;
  CHECK(census(fast, early).per_second == Approx(usual.per_second).epsilon(0.15));
  CHECK(census(fast, early).mean[LaneId::frequency] == Approx(300).epsilon(0.1));

  Patch sparse = patch;
  for (Stream& stream : sparse.streams) {
    stream.lanes[LaneId::density]->steps[0].value /= 2;
  }
  CHECK(census(sparse, early).per_second == Approx(usual.per_second / 2).epsilon(0.15));
  CHECK(census(sparse, early).mean[LaneId::frequency] == Approx(300).epsilon(0.1));
}

TEST_CASE("The texture of a chord stays in tune") {
  const std::vector<double> chord{220, 277.18, 329.63, 1760};
  std::vector<Atom> atoms;
  for (std::size_t i = 0; i < 80; ++i) {
    atoms.push_back({0.05 * static_cast<double>(i), 500, chord[i % 4], 0, -20, 0});
  }
  std::vector<int> counts(chord.size());
  const std::vector<Grain> grains = list_grains(*make_texture(atoms, 4), {.count = 400});
  for (const Grain& grain : grains) {
    for (std::size_t i = 0; i < chord.size(); ++i) {
      counts[i] += std::abs(1200 * std::log2(grain[LaneId::frequency] / chord[i])) < 2 ? 1 : 0;
    }
  }
  CHECK(counts[0] + counts[1] + counts[2] + counts[3] == 400);
  CHECK(*std::min_element(counts.begin(), counts.end()) > 40);
}

TEST_CASE("One atom makes a texture, and none is an error") {
  const Result<Patch> patch = make_texture(analyse({48000, {{0.5F}}})->atoms, 1.0 / 48000);
  REQUIRE(patch);
  CHECK(!list_grains(*patch, {.seconds = 2}).empty());
  CHECK(make_texture(std::vector{Atom{}}, 1));
  CHECK(make_texture({}, 1).error().message == "there are no audible atoms to make a texture from");
}
