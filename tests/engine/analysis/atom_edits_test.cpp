#include "engine/analysis/atom_edits.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "tests/support/atom_sounds.h"
#include "tests/support/measure.h"

using namespace quern;
using Catch::Approx;

namespace {

std::vector<Atom> three() {
  return {{0.95, 100, 200, 0, -10, 0}, {1.99, 20, 1000, 0, -20, 0}, {2.5, 1000, 4000, 0, -30, 0}};
}

std::vector<Atom> after(const std::vector<Atom>& atoms, const AtomEdit& edit) {
  return edited(atoms, {&edit, 1});
}

}  // namespace

TEST_CASE("A region selects by time, frequency, length and level") {
  CHECK(count_in(three(), {}) == 3);
  CHECK(count_in(three(), {.time = {1.5, 2.6}}) == 1);
  CHECK(count_in(three(), {.frequency_hz = {200, 1000}}) == 2);
  CHECK(count_in(three(), {.duration_ms = {50, 500}}) == 1);
  CHECK(count_in(three(), {.frequency_hz = {500, 5000}, .gain_db = {-25, 0}}) == 1);
}

TEST_CASE("Mute drops the region and solo drops the rest") {
  const Region low{.frequency_hz = {0, 500}};
  CHECK(after(three(), {AtomAction::mute, low}) == std::vector{three()[1], three()[2]});
  CHECK(after(three(), {AtomAction::solo, low}) == std::vector{three()[0]});
}

TEST_CASE("Stretching scales times from the region's start, and lengths, and no frequency") {
  const std::vector<Atom> atoms = after(three(), {AtomAction::stretch, {.time = {1.5, 9}}, 2});
  CHECK(atoms[0] == three()[0]);
  CHECK(atoms[1].centre() == Approx(2.5));
  CHECK(atoms[1].duration_ms == 40);
  CHECK(atoms[2].centre() == Approx(4.5));
  CHECK(atoms[2].frequency_hz == 4000);
}

TEST_CASE("Stretching all of a sound scales its length, and stretching a part can only add to it") {
  const auto length = [](const AtomEdit& edit) { return length_after(4, {&edit, 1}); };
  CHECK(length({AtomAction::stretch, {}, 0.5}) == 2);
  CHECK(length({AtomAction::stretch, {.time = {3, 9}}, 3}) == 6);
  CHECK(length({AtomAction::stretch, {.time = {3, 9}}, 0.5}) == 4);
  CHECK(length({AtomAction::stretch, {.time = {8, 9}}, 0.5}) == 4);
  CHECK(length({AtomAction::transpose, {}, 12}) == 4);
}

TEST_CASE("Edits keep atoms within the lanes' ranges") {
  CHECK(after(three(), {AtomAction::stretch, {}, 100})[2].duration_ms == 30000);
  CHECK(after(three(), {AtomAction::transpose, {}, 72})[2].frequency_hz == 96000);
}

TEST_CASE("A steady tone stays steady when it is stretched and transposed") {
  // Hann windows that overlap by half sum to 1.
  std::vector<Atom> atoms;
  for (int i = 0; i < 10; ++i) {
    const double time = 0.05 * i;
    atoms.push_back({time, 100, 433, std::fmod(360 * 433 * time, 360), 0, -1});
  }
  const std::vector<AtomEdit> edits{{AtomAction::stretch, {}, 1.7}, {AtomAction::transpose, {}, 7}};
  const Audio render = test::render_of(edited(atoms, edits), {.rate = 16000});
  const auto middle = std::span(render.channels[0]).subspan(2000, 10000);
  CHECK(test::amplitude_at(middle, 433 * std::pow(2, 7.0 / 12), 16000) == Approx(1).margin(0.001));
}

TEST_CASE("Thinning keeps the share asked for, and thinning further keeps a part of the same") {
  std::vector<Atom> atoms;
  atoms.reserve(2000);
  for (int i = 0; i < 2000; ++i) {
    atoms.push_back({.time = 0.001 * i});
  }
  const std::vector<Atom> half = after(atoms, {AtomAction::thin, {}, 0.5});
  const std::vector<Atom> tenth = after(atoms, {AtomAction::thin, {}, 0.1});
  CHECK(static_cast<double>(half.size()) == Approx(1000).margin(70));
  CHECK(static_cast<double>(tenth.size()) == Approx(200).margin(40));
  CHECK(std::includes(half.begin(), half.end(), tenth.begin(), tenth.end(),
                      [](const Atom& a, const Atom& b) { return a.time < b.time; }));
}
