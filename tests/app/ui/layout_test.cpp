#include <bit>
#include <catch2/catch_test_macros.hpp>
#include <utility>

#include "tests/app/ui/driver.h"

using namespace quern;
using quern::test::Driver;

namespace {

/// Something of everything that takes room.
constexpr const char* crowded =
    R"({"quern": 1, "name": "A name that is far too long for the top bar",
  "seed": 4294967295, "sources": [{"wave": "sine"}, {"wave": "saw"}, {"live": 2}],
  "envelopes": ["hann", {"points": [[0, 0], [0.1, 1], [1, 0]]}],
  "streams": [{"name": "A stream with a very long name", "trigger": "ticks", "lanes": {
    "ticks": {"steps": [1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]},
    "pitch": {"range": [-12, 12], "lcg": {"a": 16807, "c": 0, "m": 2147483647, "seed": 1}},
    "source": {"steps": [0, 1]}, "pan": {"range": [-1, 1]}}}, {"lanes": {}}]})";

void check(Driver& driver, const std::string& place) {
  driver.frames(2);
  INFO(place);
  CHECK(driver.layout_faults() == std::vector<std::string>{});
}

void check_every_view(Driver& driver) {
  ui::View& view = driver.ui.view();
  view.area = ui::Area::play;
  for (const ui::Tab tab : {ui::Tab::timeline, ui::Tab::score, ui::Tab::analyse, ui::Tab::play}) {
    view.tab = tab;
    check(driver, "tab " + std::to_string(static_cast<int>(tab)));
  }
  for (const ui::Area area : {ui::Area::streams, ui::Area::lanes}) {
    view.area = area;
    check(driver, "area " + std::to_string(static_cast<int>(area)));
  }
  for (int page = static_cast<int>(ui::Page::envelope); page >= 0; --page) {
    view.inspect(static_cast<ui::Page>(page));
    check(driver, "page " + std::to_string(page));
  }
  for (const char* opener : {"presets", "export", "master", "menu"}) {
    REQUIRE(driver.click(opener));
    check(driver, opener);
    driver.key(ImGuiKey_Escape);
  }
}

}  // namespace

TEST_CASE("No widget overlaps another or leaves the screen, from a phone to a large monitor") {
  Driver driver(crowded);
  driver.studio.scenes().add();
  driver.studio.scenes().add();
  driver.studio.messages().fail("A message with an action", {"Try it once more", [] {}});
  for (const auto& [width, height] :
       {std::pair{390, 844}, {844, 390}, {820, 1180}, {1040, 700}, {1280, 720}, {2560, 1440}}) {
    INFO(width << " × " << height);
    driver.resize(width, height);
    check_every_view(driver);
    for (const char* name : {"play", "dice", "share", "undo"}) {
      CHECK(driver.shows(name));
    }
  }
}

TEST_CASE("Widgets are in the same places at any pixel ratio") {
  Driver driver;
  const auto share = driver.ui.locate("share");
  REQUIRE(share);
  driver.resize(1280, 720, 2);
  CHECK(driver.ui.locate("share") == share);
}

TEST_CASE("The font texture's sides are powers of two, without which WebGL 1 draws all black") {
  Driver driver;
  for (const float ratio : {1.F, 1.25F, 2.F, 3.F}) {
    driver.resize(390, 844, ratio);
    const ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    for (const int side : {atlas.TexWidth, atlas.TexHeight}) {
      CHECK((std::has_single_bit(static_cast<unsigned>(side)) && side <= 4096));
    }
  }
}

TEST_CASE("A piece can lose its last stream while the stream is on show") {
  Driver driver;
  REQUIRE((driver.click("page/stream") && driver.click("stream/remove")));
  CHECK(driver.studio.patch().streams.empty());
  check_every_view(driver);
  REQUIRE((driver.click("add-stream") && driver.click("add-stream/glisson")));
  CHECK(!driver.studio.patch().streams.empty());
}
