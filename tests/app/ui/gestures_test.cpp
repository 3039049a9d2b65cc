#include <algorithm>
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/sequence/lcg.h"
#include "engine/sequence/listing.h"
#include "tests/app/ui/driver.h"

using namespace quern;
using quern::test::Driver;

namespace {

constexpr const char* piece = R"({"quern": 1, "sources": [{"wave": "sine"}], "streams": [{"lanes": {
  "pitch": {"range": [-12, 12]}, "pan": {"steps": [0, 0, 0, 0, 0]}, "gain": -18}}]})";
const std::string pan_steps = "streams/0/lanes/pan/steps/";

const Lane& lane_of(Driver& driver, LaneId lane) {
  return driver.studio.patch().streams[0].lanes[lane].value();
}

std::vector<double> values_of(Driver& driver, LaneId lane) {
  std::vector<double> values;
  for (const Step& step : lane_of(driver, lane).steps) {
    values.push_back(step.value);
  }
  return values;
}

}  // namespace

TEST_CASE("The large Play button plays, and then gives way to the field") {
  Driver driver(piece);
  CHECK(!driver.shows("field"));
  REQUIRE(driver.click("big-play"));
  driver.settle();
  driver.frames(2);
  CHECK(driver.studio.transport().playing());
  CHECK((driver.shows("field") && !driver.shows("big-play")));

  SECTION("and Space stops it without pressing the focused button") {
    driver.key(ImGuiKey_Tab);
    const std::uint64_t revision = driver.studio.document().revision();
    driver.key(ImGuiKey_Space);
    CHECK(!driver.studio.transport().playing());
    CHECK(driver.studio.document().revision() == revision);
  }
}

TEST_CASE("Nothing is drawn while nothing changes") {
  Driver driver(piece);
  driver.wait(0.5);
  CHECK(driver.wait(1) == 0);
  REQUIRE(driver.studio.document().set("tempo", 90));
  CHECK(driver.wait(0.1) > 0);
}

TEST_CASE("A number is dragged, typed and reset") {
  Driver driver(piece);
  const auto tempo = [&] { return driver.studio.patch().tempo; };
  REQUIRE(driver.drag("tempo", {{0.5F, 0.5F}, {0.7F, 0.5F}, {1, 0.5F}}));
  const double dragged = tempo();
  CHECK(dragged > 140);
  driver.key(ImGuiKey_Z, ImGuiMod_Ctrl);
  CHECK(tempo() == 120);
  CHECK(!driver.studio.document().can_undo());

  ImGui::GetIO().AddKeyEvent(ImGuiMod_Shift, true);
  REQUIRE(driver.drag("tempo", {{0.5F, 0.5F}, {1, 0.5F}}));
  ImGui::GetIO().AddKeyEvent(ImGuiMod_Shift, false);
  CHECK(tempo() - 120 == Catch::Approx((dragged - 120) / 10).margin(0.2));

  REQUIRE(driver.enter("tempo", "97,5"));
  CHECK(tempo() == 97.5);
  REQUIRE(driver.enter("tempo", "fast"));
  CHECK(tempo() == 97.5);
  REQUIRE(driver.double_click("tempo"));
  CHECK(tempo() == 120);
  CHECK(!ImGui::GetIO().WantTextInput);
}

TEST_CASE("A click selects a step, and a drag along the lane paints every step that it passes") {
  Driver driver(piece);
  REQUIRE(driver.click(pan_steps + "3", {0.5F, 0.1F}));
  CHECK((driver.ui.view().lane == LaneId::pan && driver.ui.view().step == 3));
  CHECK(!driver.studio.document().can_undo());

  REQUIRE(driver.drag(pan_steps + "0", {{0.5F, 0.5F}, {0.5F, 1.5F}, {4.8F, -0.5F}}));
  CHECK(values_of(driver, LaneId::pan) == std::vector<double>{-1, -0.5, 0, 0.5, 1});
  REQUIRE(driver.click("undo"));
  CHECK(values_of(driver, LaneId::pan) == std::vector<double>(5, 0));
}

TEST_CASE("Lanes are added, lengthened, locked and removed") {
  Driver driver(piece);
  REQUIRE((driver.click("add-lane") && driver.click("add-lane/duration")));
  REQUIRE(driver.enter("step/value", "2 s"));
  REQUIRE(driver.click("streams/0/lanes/duration/longer"));
  CHECK(values_of(driver, LaneId::duration) == std::vector<double>{2000, 2000});
  const std::string step = "streams/0/lanes/duration/steps/1";
  REQUIRE((driver.click(step, {}, 1) && driver.click(step + "/menu/lock")));
  CHECK(lane_of(driver, LaneId::duration).locked);
  REQUIRE(driver.click("lane/remove"));
  CHECK(!driver.studio.patch().streams[0].lanes[LaneId::duration]);
}

TEST_CASE("A drawn curve decides the grains") {
  Driver driver(piece);
  REQUIRE(driver.drag("curve", {{0, 0.99F}, {0.75F, 1.2F}, {0.78F, 0}, {1, 0}}));
  const std::vector<Grain> grains = list_grains(driver.studio.patch(), {.count = 200});
  CHECK(std::all_of(grains.begin(), grains.end(),
                    [](const Grain& grain) { return grain[LaneId::pitch] >= 6; }));

  SECTION("and rubbing all of it out leaves the last curve that had weight") {
    REQUIRE(driver.drag("curve", {{0, 0.99F}, {1, 1.2F}}));
    CHECK(lane_of(driver, LaneId::pitch).steps[0].draw->curve.back() > 0);
    CHECK(driver.studio.messages().list().empty());
  }
}

TEST_CASE("A step becomes an LCG with the period that is asked for") {
  Driver driver(piece);
  REQUIRE((driver.click("step/lcg") && driver.click("lcg/find")));
  REQUIRE((driver.enter("lcg/period", "23") && driver.click("lcg/apply")));
  CHECK(lcg_orbit(lane_of(driver, LaneId::pitch).steps[0].draw->lcg.value()) == Orbit{0, 23});
}

TEST_CASE("A lane snaps to a scale and follows another, and a cycle is refused by name") {
  Driver driver(piece);
  REQUIRE((driver.click("snap") && driver.click("snap/dorian")));
  REQUIRE((driver.click("follows") && driver.click("follows/pan")));
  CHECK(lane_of(driver, LaneId::pitch).tuning->name == "dorian");
  CHECK(lane_of(driver, LaneId::pitch).follow->lane == LaneId::pan);
  REQUIRE(driver.click(pan_steps + "0"));
  REQUIRE((driver.click("follows") && driver.click("follows/pitch")));
  CHECK(!lane_of(driver, LaneId::pan).follow);
  CHECK(driver.message("pan") != 0);
  CHECK(driver.shows("message/0/close"));
}

TEST_CASE("An envelope's points are added, moved and removed") {
  Driver driver(piece);
  const auto points = [&] { return driver.studio.patch().envelopes[0].points; };
  REQUIRE((driver.click("page/envelope") && driver.click("envelopes/0/shape")));
  REQUIRE(driver.click("envelopes/0/shape/points"));
  const std::size_t before = points().size();
  REQUIRE(driver.drag("envelope/points", {{0.7F, 0.1F}, {0.5F, 0.5F}}));
  REQUIRE(points().size() == before + 1);
  CHECK(points()[before - 1] == Point{0.5, 0.5});
  REQUIRE(driver.click("envelope/points", {}, 1));
  CHECK(points().size() == before);
}

TEST_CASE("A right-click ties a control to the next controller") {
  Driver driver(piece);
  REQUIRE((driver.click("streams/0/level", {}, 1) && driver.click("streams/0/level/menu/learn")));
  driver.settle();
  const std::vector<std::uint8_t> controller{0xb0, 21, 64};
  driver.platform.send_midi(controller);
  REQUIRE(driver.studio.patch().midi.size() == 1);
  CHECK(driver.studio.patch().midi[0].target == "streams/0/level");
}

TEST_CASE("A click in the field plays a grain there") {
  Driver driver(R"({"quern": 1, "sources": [{"wave": "sine"}],
    "streams": [{"trigger": "manual", "lanes": {"pan": {"range": [-1, 1]}}}]})");
  REQUIRE(driver.click("play"));
  driver.settle();
  driver.frames(2);
  REQUIRE(driver.click("field", {0.99F, 0.5F}));
  driver.wait(0.3);
  REQUIRE(driver.studio.grains().events().size() == 1);
  CHECK(driver.studio.grains().events()[0].grain[LaneId::pan] == 1);
}

TEST_CASE("The microphone starts only after the warning") {
  Driver driver(piece);
  REQUIRE(driver.click("source/mic"));
  CHECK(driver.studio.live().state() == MicrophoneState::off);
  REQUIRE(driver.click("mic/start"));
  driver.settle();
  driver.frames(2);
  CHECK(driver.studio.live().state() == MicrophoneState::on);
  REQUIRE(driver.click("live/freeze"));
  CHECK(driver.studio.live().frozen());
}

TEST_CASE("Scenes are stored, recalled and morphed") {
  Driver driver(piece);
  const auto level = [&] { return driver.studio.patch().streams[0].level; };
  REQUIRE(driver.click("scene/add"));
  REQUIRE(driver.studio.document().set("streams/0/level", -20));
  REQUIRE((driver.click("scene/add") && driver.click("scene/0")));
  CHECK(level() == 0);
  REQUIRE(driver.click("morph"));
  CHECK((level() < -1 && level() > -19));
  driver.key(ImGuiKey_2);
  CHECK(level() == -20);
}

TEST_CASE("A name is only text, and the shelf and the export dialog keep the piece") {
  Driver driver(piece);
  REQUIRE((driver.click("page/stream") && driver.enter("streams/0/name", "50%s ## Ψж")));
  CHECK(driver.studio.patch().streams[0].name == "50%s ## Ψж");

  REQUIRE((driver.click("presets") && driver.click("presets/category/shelf")));
  REQUIRE((driver.enter("shelf/name", "Mine") && driver.click("shelf/save")));
  driver.settle();
  const auto& entries = driver.studio.shelf().entries();
  CHECK(std::any_of(entries.begin(), entries.end(),
                    [](const auto& e) { return e.work.name == "Mine"; }));
  driver.key(ImGuiKey_Escape);

  REQUIRE((driver.click("export") && driver.enter("export/seconds", "0.5")));
  REQUIRE((driver.click("export/format/s16") && driver.click("export/start")));
  driver.settle();
  REQUIRE(driver.platform.saved_files.size() == 1);
  CHECK(driver.platform.saved_files.begin()->second.size() ==
        Catch::Approx(24000 * 4).epsilon(0.02));
}

TEST_CASE("The keyboard reaches a control and changes it") {
  Driver driver(piece);
  for (int i = 0; i < 3; ++i) {
    driver.key(ImGuiKey_Tab);  // Play, Record, Tempo.
  }
  driver.key(ImGuiKey_RightArrow);
  CHECK(driver.studio.patch().tempo == 121);
  driver.key(ImGuiKey_Enter);
  driver.type("80");
  driver.key(ImGuiKey_Enter);
  CHECK(driver.studio.patch().tempo == 80);
  driver.type("?");
  CHECK(driver.shows("keys/close"));
}

TEST_CASE("The computer's keys play notes only where a stream takes them") {
  Driver driver(piece);
  CHECK(!driver.ui.piano_key(0, true));
  REQUIRE(driver.studio.document().set("streams/0/notes", 1));
  CHECK(driver.ui.piano_key(9, true));
  CHECK(driver.studio.midi().held(69));
  driver.key(ImGuiKey_X);
  driver.ui.piano_key(9, false);
  CHECK(!driver.studio.midi().held(69));
  CHECK(driver.shows("piano"));
}

TEST_CASE("A finger scrolls over a field without changing it, and a long press opens its menu") {
  Driver driver(piece, 390, 500);
  driver.finger = true;
  REQUIRE((driver.click("panel/step") && driver.click("page/stream")));
  const float before = driver.ui.locate("streams/0/trigger").value().y;
  REQUIRE(driver.drag("streams/0/max_grains", {{0.5F, 0.5F}, {0.5F, 0}, {0.52F, -1}, {0.7F, -2}}));
  CHECK(driver.ui.locate("streams/0/trigger").value().y < before - 40);
  CHECK(!driver.studio.document().can_undo());
  REQUIRE(driver.long_press("streams/0/max_grains"));
  CHECK(driver.shows("streams/0/max_grains/menu/learn"));
}

TEST_CASE("A drag ends when another piece opens under it") {
  Driver driver(piece);
  const ui::Place step = driver.ui.locate("streams/0/lanes/pitch/steps/0").value();
  driver.point_at(step, {});
  driver.set_button(0, true);
  driver.point_at(step, {0.5F, 0.2F});
  REQUIRE(driver.studio.pieces().open(piece));
  driver.settle();
  const Patch opened = driver.studio.patch();
  driver.point_at(step, {0.5F, 0.9F});
  driver.set_button(0, false);
  CHECK(driver.studio.patch() == opened);
  CHECK(!driver.studio.document().edited());
}

TEST_CASE("A long press removes one point of an envelope, however close the next is") {
  Driver driver(R"({"quern": 1, "sources": [{"wave": "sine"}], "streams": [{"lanes": {}}],
    "envelopes": [{"points": [[0, 0], [0.5, 0.5], [0.53, 0.5], [1, 0]]}]})");
  driver.finger = true;
  REQUIRE((driver.click("page/envelope") && driver.long_press("envelope/points")));
  CHECK(driver.studio.patch().envelopes[0].points ==
        std::vector<Point>{{0, 0}, {0.53, 0.5}, {1, 0}});
}

TEST_CASE("A piece that is removed from the shelf is put back while the dialog stays open") {
  Driver driver(piece);
  driver.studio.shelf().save("Mine");
  REQUIRE((driver.click("presets") && driver.click("presets/category/shelf")));
  REQUIRE(driver.click("shelf/0/remove"));
  REQUIRE(driver.studio.shelf().entries().empty());
  REQUIRE(driver.click("message/0/action"));
  CHECK(driver.studio.shelf().entries().size() == 1);
  CHECK(driver.shows("shelf/0"));

  REQUIRE(driver.click("presets/close", {5, 0.5F}));
  CHECK(!driver.shows("presets/close"));
}
