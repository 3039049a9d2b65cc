#include "engine/patch/scales.h"

#include <algorithm>
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "engine/patch/validate.h"
#include "tests/support/damage.h"

using namespace quern;
using Catch::Approx;

namespace {

const std::string meantone =
    "! meantone.scl\n!\nA few notes of meantone\n 5\n!\n 76.049\n 5/4 the third\n"
    " 696.578 cents\n 15 / 8\n 2\n";

std::string error_of(const std::string& text) { return read_scala(text).error().message; }

}  // namespace

TEST_CASE("A Scala file gives cents for numbers with a point, and ratios for the rest") {
  const auto tuning = read_scala(meantone);
  REQUIRE(tuning);
  CHECK(tuning->name == "A few notes of meantone");
  REQUIRE(tuning->cents.size() == 5);
  CHECK(tuning->cents[0] == 76.049);
  CHECK(tuning->cents[1] == Approx(1200 * std::log2(1.25)).margin(1e-6));
  CHECK(tuning->cents[2] == 696.578);
  CHECK(tuning->cents[3] == Approx(1200 * std::log2(1.875)).margin(1e-6));
  CHECK(tuning->cents[4] == 1200);
}

TEST_CASE("Scala files are read as people save them") {
  const Tuning clean{"Café", {-5.5, 1200}};
  CHECK(*read_scala("\xef\xbb\xbf"
                    "Café\r\n2\r\n-5.5\r\n2/1") == clean);
  CHECK(*read_scala("\n! x\nCafé\n\n2 ! notes\n\t−5,5\n\n1200.\nleft over") == clean);
  CHECK(*read_scala("Caf\xe9\r2\r-5.5\r2/1\r\x1a") == clean);
  CHECK(*read_scala("! no description\n\n1\n2/1\n") == Tuning{"", {1200}});
  CHECK(*read_scala("12\n1\n2/1\n") == Tuning{"12", {1200}});
}

TEST_CASE("A faulty Scala file names the line") {
  CHECK(error_of("").starts_with("line 1: expected the number of notes"));
  CHECK(error_of("Title\n99999999999\n").starts_with("line 2: expected the number of notes"));
  CHECK(error_of("Title\n3\n100.\n") == "line 3: the file ends after 1 of its 3 notes");
  CHECK(error_of("Title\n2\n3/0\n2\n").starts_with("line 3: \"3/0\" is no pitch"));
  CHECK(error_of("Title\n2\n-3/2\n2\n").starts_with("line 3: \"-3/2\" is no pitch"));
  CHECK(error_of("Title\n1\n1/1\n").starts_with("line 3: the last note is the scale's period"));
}

TEST_CASE("Whatever a damaged Scala file gives, a patch can hold") {
  Random random(3);
  Patch patch{.sources = {{}}, .streams = {{}}};
  int accepted = 0;
  for (int i = 0; i < 1000; ++i) {
    if (const auto tuning = read_scala(test::damaged(meantone, random))) {
      ++accepted;
      patch.streams[0].lanes[LaneId::pitch] = Lane{.steps = {{}}, .tuning = *tuning};
      REQUIRE(validate(patch));
    }
  }
  CHECK(accepted > 100);
}

TEST_CASE("Built-in scales rise to their period") {
  for (const std::string_view name : scale_names()) {
    const auto cents = scale_cents({std::string(name)});
    REQUIRE_FALSE(cents.empty());
    CHECK(std::is_sorted(cents.begin(), cents.end()));
    CHECK(cents.back() == Approx(name == "bohlen_pierce" ? 1200 * std::log2(3) : 1200));
  }
  const auto dorian = scale_cents({"dorian"});
  CHECK(std::vector(dorian.begin(), dorian.end()) ==
        std::vector<double>{200, 300, 500, 700, 900, 1000, 1200});
  CHECK(scale_cents({"no such scale"}).empty());
}
