#include "engine/analysis/partials.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "engine/analysis/harmony.h"
#include "engine/patch/validate.h"
#include "engine/sequence/listing.h"
#include "tests/support/atom_sounds.h"
#include "tests/support/measure.h"

using namespace quern;
using Catch::Approx;

namespace {

std::vector<float> tones(const std::vector<Partial>& partials, double rate, double seconds = 0.5) {
  std::vector<float> sum(static_cast<std::size_t>(rate * seconds));
  for (const Partial& partial : partials) {
    const std::vector<float> tone =
        test::sine(partial.frequency_hz, rate, static_cast<int>(sum.size()), partial.amplitude);
    std::transform(sum.begin(), sum.end(), tone.begin(), sum.begin(), std::plus<>());
  }
  return sum;
}

double cents(double hz, double reference_hz) { return 1200 * std::log2(hz / reference_hz); }

std::vector<Partial> chord() {
  return {{261.63, 0.2, 0.2}, {329.63, 0.2, 0.2}, {392, 0.2, 0.4}, {987.77, 0.05, 0.8}};
}

}  // namespace

TEST_CASE("A chord's partials are found within 5 cents, with their amplitudes") {
  for (const double rate : {16000, 44100, 96000}) {
    for (const double seconds : {0.15, 0.5}) {
      const std::vector<Partial> found = salient_partials(tones(chord(), rate, seconds), rate);
      CAPTURE(rate, seconds);
      REQUIRE(found.size() == chord().size());
      for (std::size_t i = 0; i < found.size(); ++i) {
        CHECK(std::abs(cents(found[i].frequency_hz, chord()[i].frequency_hz)) < 5);
        CHECK(found[i].amplitude == Approx(chord()[i].amplitude).epsilon(0.02));
      }
    }
  }
}

TEST_CASE("A weak tone just above a loud one is masked, and the same tone far from it is kept") {
  const std::vector<Partial> near =
      salient_partials(tones({{1000, 0.5}, {1100, 0.02}}, 44100), 44100);
  REQUIRE(near.size() == 1);
  CHECK(near[0].frequency_hz == Approx(1000).margin(1));
  const std::vector<Partial> far =
      salient_partials(tones({{1000, 0.5}, {3000, 0.02}}, 44100), 44100);
  REQUIRE(far.size() == 2);
  CHECK(far[1].frequency_hz == Approx(3000).margin(1));
}

TEST_CASE("Spectral dominance decides which partials are kept") {
  const std::vector<Partial> found =
      salient_partials(tones({{100, 0.2}, {700, 0.2}, {8000, 0.2}}, 44100), 44100, 1);
  REQUIRE(found.size() == 1);
  CHECK(found[0].frequency_hz == Approx(700).margin(1));
  // 60 dB less the threshold of hearing at 700 Hz, 4.7 dB, in Terhardt's weight.
  CHECK(found[0].salience == Approx(1 - std::exp(-55.3 / 15)).margin(0.005));
}

TEST_CASE("Silence, one sample and noise have no partials, and a tone in noise is found") {
  CHECK(salient_partials(std::vector<float>(20000), 44100).empty());
  CHECK(salient_partials(std::vector<float>{1}, 44100).empty());
  CHECK(salient_partials(Audio{}, 0, 1).empty());
  Audio noise = test::white_noise(1, 44100);
  CHECK(salient_partials(noise, 0, 1).empty());

  noise.channels.push_back(tones({{880, 0.1}}, 44100, 1));
  const std::vector<Partial> found = salient_partials(noise, 0, 1);
  REQUIRE(found.size() == 1);
  CHECK(std::abs(cents(found[0].frequency_hz, 880)) < 5);
}

TEST_CASE("Only the chosen stretch of a sound counts") {
  Audio sound{16000, {tones({{400, 0.5}}, 16000)}};
  const std::vector<float> later = tones({{900, 0.5}}, 16000);
  sound.channels[0].insert(sound.channels[0].end(), later.begin(), later.end());
  const std::vector<Partial> found = salient_partials(sound, 0.5, 99);
  REQUIRE(found.size() == 1);
  CHECK(found[0].frequency_hz == Approx(900).margin(1));
}

TEST_CASE("A cloud takes on the partials, as often as they are salient and at their levels") {
  for (const LaneId lane : {LaneId::frequency, LaneId::pitch}) {
    Patch patch{.sources = {Source{}}, .streams = {Stream{}}};
    patch.streams[0].lanes[LaneId::gain] = fixed_lane(-6);
    REQUIRE(write_partials(patch.streams[0], lane, chord(), 440));
    REQUIRE(validate(patch));

    const std::vector<Partial> partials = chord();
    std::vector<double> shares(partials.size());
    double worst_db = 0;
    for (const Grain& grain : list_grains(patch, {.count = 2000})) {
      const double hz = grain[LaneId::frequency] * std::exp2(grain[LaneId::pitch] / 12);
      for (std::size_t i = 0; i < partials.size(); ++i) {
        if (std::abs(cents(hz, partials[i].frequency_hz)) < 5) {
          shares[i] += 1.0 / 2000;
          const double wanted_db = test::decibels(partials[i].amplitude / 0.2) - 6;
          worst_db = std::max(worst_db, std::abs(grain[LaneId::gain] - wanted_db));
        }
      }
    }
    CHECK(shares[0] + shares[1] + shares[2] + shares[3] == Approx(1));
    CHECK(shares[0] == Approx(0.125).margin(0.04));
    CHECK(shares[3] == Approx(0.5).margin(0.05));
    CHECK(worst_db < 0.2);
  }
}

TEST_CASE("One partial makes a valid lane, and none leaves the stream alone") {
  for (const LaneId lane : {LaneId::frequency, LaneId::pitch}) {
    Patch patch{.sources = {Source{}}, .streams = {Stream{}}};
    CHECK(!write_partials(patch.streams[0], lane, {}, 440));
    CHECK(!write_partials(patch.streams[0], LaneId::pan, chord(), 440));
    CHECK(patch.streams[0] == Stream{});
    CHECK(write_partials(patch.streams[0], lane, std::vector{chord()[0]}, 440));
    CHECK(validate(patch));
  }
}
