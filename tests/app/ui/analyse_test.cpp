#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/score/grain_list.h"
#include "tests/app/ui/driver.h"

using namespace quern;
using namespace quern::test;

namespace {

void analyse_a_tone(Driver& driver) {
  driver.drop("tone.wav", sine_wav(1000, 0.5));
  driver.studio.transport().stop();
  driver.frames(2);
  REQUIRE(driver.click("tab/analyse"));
  REQUIRE(driver.click("analyse/start"));
  driver.frames(3);
  REQUIRE(driver.shows("analyse/done"));
}

std::uint64_t exported_atoms(Driver& driver) {
  REQUIRE(driver.click("analyse/export"));
  REQUIRE(driver.click("analyse/export/list"));
  driver.frames(3);
  return piece_from_grain_list(driver.platform.saved_files["tone atoms.csv"])->score->grains;
}

const Stream& stream_of(const Driver& driver) { return driver.studio.patch().streams.at(0); }

}  // namespace

TEST_CASE("A region of atoms is selected by a drag, muted and brought back") {
  Driver driver;
  analyse_a_tone(driver);
  const std::uint64_t all = exported_atoms(driver);
  REQUIRE(driver.drag("analyse/plane", {{0.6F, 0.5F}, {0.8F, 0.5F}, {1.1F, 0.5F}}));
  REQUIRE(driver.click("analyse/mute"));
  const std::uint64_t left = exported_atoms(driver);
  CHECK(left > 0);
  CHECK(left < all);
  REQUIRE(driver.click("analyse/undo"));
  CHECK(exported_atoms(driver) == all);
  REQUIRE(driver.click("analyse/count", {0, 0.5F}));
  CHECK(exported_atoms(driver) == 1);
}

TEST_CASE("A texture is made on a phone too, and its speed and density are at hand") {
  Driver driver(sine_patch, 390, 844);
  analyse_a_tone(driver);
  REQUIRE(driver.click("analyse/texture"));
  driver.frames(3);
  REQUIRE(driver.studio.patch().name == "tone texture");
  CHECK(driver.layout_faults().empty());

  const double density = stream_of(driver).lanes[LaneId::density]->steps[0].value;
  REQUIRE(driver.enter("analyse/density", "2"));
  REQUIRE(driver.enter("analyse/speed", "0.5"));
  CHECK(stream_of(driver).lanes[LaneId::density]->steps[0].value == Catch::Approx(2 * density));
  CHECK(driver.studio.patch().timeline.speed == 0.5);
}

TEST_CASE("A sound's partials are written into a new cloud") {
  Driver driver;
  analyse_a_tone(driver);
  REQUIRE(driver.click("analyse/partials"));
  driver.frames(3);
  REQUIRE(driver.click("analyse/partials/write"));
  CHECK(driver.studio.patch().streams.back().name == "Harmony");
}

TEST_CASE("The timbre page predicts lines, names the ratio and warns of aliasing") {
  Driver driver;
  REQUIRE(driver.click("page/timbre"));
  REQUIRE(driver.click("streams/0/modulation/pm"));
  REQUIRE(driver.enter("timbre/mod_ratio", "1.4"));
  REQUIRE(driver.enter("timbre/mod_amount", "5"));
  driver.frames(3);
  CHECK(driver.shows("timbre/predicted"));
  CHECK(driver.reveal("timbre/family"));
  REQUIRE(driver.enter("timbre/frequency", "6000"));
  driver.frames(3);
  CHECK(driver.shows("timbre/aliasing"));
}

TEST_CASE("A shaper is typed as a polynomial, and drawn on as harmonics") {
  Driver driver;
  REQUIRE(driver.click("page/timbre"));
  REQUIRE(driver.click("streams/0/shaper"));
  REQUIRE(driver.enter("timbre/shaper/polynomial", "x^3"));
  CHECK(stream_of(driver).shaper == Shaper{ShaperForm::polynomial, {0, 0, 0, 1}});
  REQUIRE(driver.enter("timbre/shaper/polynomial", "tanh x"));
  CHECK(stream_of(driver).shaper == Shaper{ShaperForm::polynomial, {0, 0, 0, 1}});

  // The top of the fourth of 16 bars.
  REQUIRE(driver.click("timbre/shaper/harmonics", {0.235F, 0.02F}));
  CHECK(stream_of(driver).shaper == Shaper{ShaperForm::harmonics, {0.75, 0, 0.25, 1}});
}
