#include <algorithm>
#include <catch2/catch_approx.hpp>

#include "engine/dsp/random.h"
#include "engine/score/examples.h"
#include "engine/score/keyboard.h"
#include "tests/engine/score/support.h"

namespace quern::test {
namespace {

using Catch::Approx;
using Times = std::vector<long>;

constexpr double quantum = 1.0 / 256;

std::vector<Grain> play(ScoreCursor& cursor, double from, double to, double step = quantum) {
  std::vector<Grain> grains;
  for (double now = from; now < to; now += step) {
    cursor.begin(now);
    while (const Grain* grain = cursor.next(now + step)) {
      grains.push_back(*grain);
    }
  }
  return grains;
}

std::vector<Grain> play(ChartKeyboard& keyboard, double until) {
  std::vector<Grain> grains;
  keyboard.begin();
  while (const Grain* grain = keyboard.next(until)) {
    grains.push_back(*grain);
  }
  return grains;
}

Grain grain_at(double time, double duration_ms) {
  Grain grain = default_grain();
  grain.time = time;
  grain[LaneId::duration] = duration_ms;
  return grain;
}

Piece list(const std::vector<Grain>& grains) { return playable(piece_from_grains(grains)); }

Piece courtyard() { return chart(std::string(example_charts().back().text)); }

const std::string two_instruments = R"((VAL 0 1 48000)
    (INS A (0 1 100 10 0 0) (250 2 100 10 0 0) (250 3 100 600 0 0))
    (INS B (0 5 200 20 0 1))
    (EXE 0 1) (A 0 1 100 32.768) (STP) (FIM))";

TEST_CASE("grains come in time order, however time is sliced") {
  const Piece piece = courtyard();
  const auto all = grains_of(piece);
  CHECK(all.size() == piece.score->grains);
  CHECK(std::is_sorted(all.begin(), all.end(),
                       [](const Grain& a, const Grain& b) { return a.time < b.time; }));
  for (const double step : {quantum, 0.25, 64.0}) {
    ScoreCursor cursor;
    cursor.start(piece.score->image);
    CHECK_FALSE(cursor.ended(0));
    CHECK((play(cursor, 0, 64, step) == all));
    CHECK(cursor.ended(64));
  }
}

TEST_CASE("a seek gives the grains in flight, and then the same grains as playing through") {
  const Piece written = courtyard();
  const auto all = grains_of(written);
  for (const Piece& piece : {written, list(all)}) {
    for (const double position : {0.5, 6.5, 13.25, 23.0, 99.0}) {
      for (const InFlight in_flight : {InFlight::join, InFlight::leave}) {
        std::vector<Grain> expected;
        std::copy_if(all.begin(), all.end(), std::back_inserter(expected), [&](const Grain& g) {
          return in_flight == InFlight::join ? g.time + g.seconds() > position : g.time >= position;
        });
        ScoreCursor cursor;
        cursor.start(piece.score->image, position, position, in_flight);
        CHECK((play(cursor, position, 64, 0.25) == expected));
      }
    }
  }
}

TEST_CASE("times are on the caller's clock, which runs on round a loop") {
  const Piece piece = chart(two_instruments);
  ScoreCursor cursor;
  cursor.start(piece.score->image, 0.125, 10.125);
  CHECK(microseconds(play(cursor, 10.125, 11)) == Times{10250000, 10500000});
  CHECK(cursor.position(11) == 1);
  CHECK_FALSE(cursor.ended(11));
  cursor.start(piece.score->image, 0, 11, InFlight::leave);
  CHECK(microseconds(play(cursor, 11, 13)) == Times{11000000, 11250000, 11500000});
  CHECK(cursor.ended(12.125));
}

TEST_CASE("a grain before time 0 plays if it lasts past it") {
  const Piece piece = list({grain_at(0.5, 10), grain_at(-0.05, 100), grain_at(-1, 100)});
  ScoreCursor cursor;
  cursor.start(piece.score->image);
  CHECK(microseconds(play(cursor, 0, 1)) == Times{-50000, 500000});
  CHECK(piece.score->seconds == Approx(0.51));
}

TEST_CASE("past 8192 grains at once, new ones are skipped and counted") {
  const Piece piece =
      chart("(VAL 0 1 48000)(INS A" + repeated("(0 1 1 250 0 0)", 100) + ")(EXE 0 1)" +
            repeated("(A 0 1 1 1)", 90) + "(A 0.25 1 1 1)(STP)(FIM)");
  ScoreCursor cursor;
  cursor.start(piece.score->image);
  CHECK(play(cursor, 0, 1).size() == 8192 + 100);
  CHECK(cursor.skipped() == 9000 - 8192);
  CHECK(for_each_score_grain(piece, 1, [](const Grain&) { return true; }) == 9000 - 8192);
}

TEST_CASE("one quantum's work is bounded, and the rest follows later") {
  const Piece piece =
      chart("(VAL 0 1 48000)(INS A" + repeated("(0 1 1 500 0 0)", 1000) + ")(EXE 0 1)" +
            repeated("(A 0 1 1 1)", 200) + "(A 0.75 1 1 1)(STP)(FIM)");
  ScoreCursor cursor;
  cursor.set_max_grains(1);
  cursor.start(piece.score->image);
  CHECK(play(cursor, 0, quantum).size() == 1);
  CHECK(cursor.skipped() < 40000);
  CHECK(microseconds(play(cursor, quantum, 1)) == Times{750000});
  CHECK(cursor.skipped() == 201000 - 2);
}

TEST_CASE("a damaged image is refused, or gives grains within their ranges") {
  const Piece written = chart(two_instruments);
  ScoreCursor cursor;
  ChartKeyboard keyboard;
  bool within = true;
  for (const Piece& piece : {written, list(grains_of(written))}) {
    const std::span<const std::byte> whole = piece.score->image;
    CHECK(is_valid_score_image(whole));
    CHECK_FALSE(is_valid_score_image(whole.first(whole.size() - 1)));
    CHECK_FALSE(is_valid_score_image({}));
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
      Random random(seed);
      std::vector<std::byte> image = piece.score->image;
      for (int i = 0; i < 12; ++i) {
        image[random.below(static_cast<int>(image.size()))] =
            static_cast<std::byte>(random.chance(0.5) ? 255 : random.below(256));
      }
      cursor.start(image, random.unit());
      keyboard.open(image);
      keyboard.note_on(60, 1, 0);
      for (const auto& grains : {play(cursor, 0, 2, 0.5), play(keyboard, 2)}) {
        for (const Grain& grain : grains) {
          within = within && std::isfinite(grain.time) && grain.stream < limits::streams;
          for (const LaneId lane : all_lanes) {
            const Range allowed = parameter(lane).allowed;
            within = within && grain[lane] >= allowed.low && grain[lane] <= allowed.high;
          }
        }
      }
    }
  }
  CHECK(within);
}

TEST_CASE("a key plays the instrument as a note of the chart would") {
  const Piece piece = chart(two_instruments);
  ChartKeyboard keyboard;
  keyboard.open(piece.score->image);
  keyboard.note_on(69, 0.5, 2);
  auto grains = play(keyboard, 2.3);
  REQUIRE(microseconds(grains) == Times{2000000, 2250000});
  CHECK(grains[1][LaneId::frequency] == Approx(880));
  CHECK(grains[1][LaneId::gain] == Approx(20 * std::log10(0.1 * 0.5)));

  SECTION("its release drops the grains still to come") {
    keyboard.note_off(69);
    CHECK(play(keyboard, 9).empty());
    CHECK_FALSE(keyboard.playing());
  }
  SECTION("the pedal holds it, and the wheel bends it") {
    keyboard.set_sustain(true);
    keyboard.note_off(69);
    keyboard.set_bend(12);
    grains = play(keyboard, 9);
    REQUIRE(grains.size() == 1);
    CHECK(grains[0][LaneId::frequency] == Approx(2640));
  }
  SECTION("a seventeenth note ends the oldest") {
    for (int key = 0; key < 16; ++key) {
      keyboard.note_on(key, 1, 2.3);
    }
    CHECK(play(keyboard, 9).size() == 16 * 3);
  }
  SECTION("another instrument can be chosen, and sounds at the shortest touch") {
    const Piece other = with_keyboard_instrument(piece, 1);
    keyboard.open(other.score->image);
    keyboard.note_on(57, 1, 3);
    keyboard.note_off(57);
    grains = play(keyboard, 9);
    REQUIRE(grains.size() == 1);
    CHECK(grains[0][LaneId::frequency] == Approx(1100));
    CHECK(grains[0][LaneId::gain] == Approx(-18));
  }
}

}  // namespace
}  // namespace quern::test
