#include <catch2/catch_test_macros.hpp>

#include "tests/app/ui/driver.h"

namespace quern::test {
namespace {

constexpr const char* two_steps = R"({"quern": 1, "sources": [{"wave": "sine"}, {"wave": "saw"}],
  "streams": [{"name": "abcdef", "lanes": {"source": 0, "pitch": {"steps": [1, 2]}}}]})";

const Stream& stream_of(const Driver& driver) { return driver.studio.patch().streams[0]; }

/// Leaves the caret at the end of the stream's name.
void edit_name(Driver& driver) {
  REQUIRE((driver.click("page/stream") && driver.click("streams/0/name")));
  driver.key(ImGuiKey_End);
}

TEST_CASE("A value that is being typed goes to its own step when another is clicked") {
  Driver driver(two_steps);
  REQUIRE((driver.click("streams/0/lanes/pitch/steps/0") && driver.click("step/value")));
  driver.type("7");
  REQUIRE(driver.click("streams/0/lanes/pitch/steps/1"));
  CHECK(stream_of(driver).lanes[LaneId::pitch]->steps == std::vector<Step>{{7}, {2}});
  CHECK(driver.ui.view().step == 1);
}

TEST_CASE("A source's number is typed from its menu") {
  Driver driver(two_steps);
  REQUIRE(driver.click("streams/0/lanes/source/steps/0"));
  REQUIRE((driver.click("step/value", {}, 1) && driver.click("step/value/menu/type")));
  driver.type("1");
  driver.key(ImGuiKey_Enter);
  CHECK(stream_of(driver).lanes[LaneId::source] == fixed_lane(1));
}

TEST_CASE("Backspace repeats when it is held, and not when frames are slow") {
  Driver driver(two_steps);
  edit_name(driver);
  ImGui::GetIO().AddKeyEvent(ImGuiKey_Backspace, true);
  driver.ui.invalidate();
  std::string left;
  SECTION("slow frames") {
    for (int frame = 0; frame < 3; ++frame) {
      driver.run(0.4);
      driver.frames(1);
    }
    left = "abcde";
  }
  SECTION("held") { driver.wait(1); }
  ImGui::GetIO().AddKeyEvent(ImGuiKey_Backspace, false);
  driver.key(ImGuiKey_Enter);
  CHECK(stream_of(driver).name == left);
}

TEST_CASE("A name in a script that the fonts lack survives editing, the link and the shelf") {
  const std::string name = "雨の音 𠮷 مطر 🌧";
  Driver driver(two_steps);
  driver.drop(name + ".wav", sine_wav(440));
  REQUIRE(driver.studio.document().edit("Rename", [&](Patch& p) { p.streams[0].name = name; }));
  driver.frames(2);
  edit_name(driver);
  driver.type("🎵");
  driver.key(ImGuiKey_Enter);
  CHECK(stream_of(driver).name == name + "🎵");

  REQUIRE(driver.click("share"));
  driver.settle();
  const StudioRig other(driver.platform.clipboard);
  CHECK(other.studio.patch().sources[0].name == name + ".wav");
  CHECK(other.studio.patch().streams[0].name == name + "🎵");

  REQUIRE((driver.click("presets") && driver.click("presets/category/shelf")));
  REQUIRE((driver.enter("shelf/name", name) && driver.click("shelf/save")));
  driver.settle();
  CHECK(driver.message(name + "\" is on your shelf") != 0);
}

}  // namespace
}  // namespace quern::test
