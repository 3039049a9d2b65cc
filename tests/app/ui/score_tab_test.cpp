#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "app/ui/score/grain_marks.h"
#include "engine/score/chart_reader.h"
#include "engine/score/examples.h"
#include "tests/app/ui/driver.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

using Catch::Approx;

const std::string drone =
    "(VAL 0 8 48000)\n(FRM 1 0 1 720)\n(INS HUM (0 1 50 8000 0 0.5))\n"
    "(EXE 0 8)\n(HUM 0 8 500 200)\n(STP)\n(FIM)";

struct ScoreDriver : Driver {
  explicit ScoreDriver(const std::string& piece = sine_patch) : Driver(piece) {
    click("tab/score");
  }

  const std::string& text() { return studio.document().chart_text(); }
};

TEST_CASE("a typed chart shows its mistake, and sounds once it is mended") {
  ScoreDriver app;
  std::string faulty = drone;
  faulty.replace(faulty.find("(HUM 0"), 1, "(X");
  REQUIRE(app.click("score/editor"));
  app.type(faulty);
  app.wait(1);
  CHECK(app.studio.document().score() == nullptr);
  REQUIRE(app.click("score/error"));
  app.key(ImGuiKey_Delete);
  app.wait(1);
  CHECK(app.text() == drone);
  CHECK_FALSE(app.shows("score/error"));
  REQUIRE(app.click("play"));
  app.settle();
  CHECK(amplitude_at(app.listen(0.3), 500, FakePlatform::rate) > 0.1);
}

TEST_CASE("nothing typed is lost to Escape or to another tab") {
  ScoreDriver app(drone);
  REQUIRE(app.click("score/editor", {0.9F, 0.9F}));
  app.type(" ; one");
  app.key(ImGuiKey_Escape);
  CHECK(app.text() == drone + " ; one");
  REQUIRE(app.click("score/editor", {0.9F, 0.9F}));
  app.type(" two");
  REQUIRE(app.click("tab/play"));
  app.wait(1);
  CHECK(app.text() == drone + " ; one two");
}

TEST_CASE("a chart that is dropped on the editor takes the place of its text") {
  ScoreDriver app(drone);
  REQUIRE(app.click("score/editor", {0.9F, 0.9F}));
  app.type(" ; mine");
  app.wait(1);
  const std::string dropped(example_charts().front().text);
  app.drop("first.somg", dropped);
  app.frames(3);
  app.wait(1);
  CHECK(app.text() == dropped);
  REQUIRE(app.click("undo"));
  CHECK(app.text() == drone + " ; mine");
}

TEST_CASE("the picture seeks, zooms and loops") {
  ScoreDriver app(drone);
  Transport& transport = app.studio.transport();
  REQUIRE(app.click("score/grains", {0.5F, 0.5F}));
  CHECK(transport.position() == Approx(4).margin(0.05));
  REQUIRE(app.click("score/zoom_in"));
  REQUIRE(app.click("score/grains", {0.75F, 0.5F}));
  CHECK(transport.position() == Approx(5).margin(0.05));
  REQUIRE(app.drag("score/ruler", {{0.25F, 0.5F}, {0.5F, 0.5F}}));
  CHECK(transport.loop().low == Approx(3).margin(0.05));
  CHECK(transport.loop().high == Approx(4).margin(0.05));
  REQUIRE(app.click("score/loop"));
  REQUIRE(app.click("score/loop"));
  CHECK(transport.loop() == Range{0, 8});
}

TEST_CASE("the toolbar converts, opens, saves and goes back") {
  ScoreDriver app;
  const auto choose = [&](const std::string& menu, const std::string& item) {
    INFO(menu + "/" + item);
    REQUIRE((app.click(menu) && app.click(menu + "/" + item)));
    app.settle();
    app.frames(2);
  };
  choose("score/convert", "csv");
  CHECK(app.platform.saved_files["Sine.csv"].starts_with("time,stream,"));
  choose("score/convert", "chart");
  REQUIRE(app.studio.document().score() != nullptr);
  CHECK(app.studio.document().score()->grains == 200);
  choose("score/examples", "2");
  choose("score/instrument", "1");
  CHECK(app.studio.document().score()->keyboard_instrument == 1);
  REQUIRE(app.click("score/save"));
  CHECK(app.platform.saved_files["Courtyard.somg"] == example_charts()[2].text);
  choose("score/convert", "close");
  CHECK(app.studio.patch().name == "Sine");
  REQUIRE(app.click("score/use"));
  CHECK(app.studio.patch().name == "Courtyard");
}

TEST_CASE("a picture of 25 million grains is a sample of all their time") {
  std::string text = "(VAL 0 50 48000)(INS A";
  std::string notes;
  for (int i = 0; i < 5000; ++i) {
    text += "(0.02 1 1 1 0 0)";
    notes += "(A " + std::to_string(i) + "e-2 1 440 1)";
  }
  const auto piece = piece_from_chart(text + ")(EXE 0 50)" + notes + "(STP)(FIM)");
  REQUIRE(static_cast<bool>(piece));
  const auto marks = ui::grain_marks(*piece->score, {0, 50});
  CHECK(marks.size() == Approx(12000).epsilon(0.3));
  CHECK(marks.front().time < 0.5);
  CHECK(marks.back().time > 49.5);
}

TEST_CASE("the Score tab fits every screen, with a mistake showing") {
  ScoreDriver app{std::string(example_charts()[2].text)};
  REQUIRE(app.click("score/editor"));
  app.type("\n)");
  app.wait(1);
  for (const auto& [width, height] : {std::pair{390, 844}, {844, 390}, {1280, 720}, {2560, 1440}}) {
    app.resize(width, height);
    CHECK(app.shows("score/error"));
    CHECK(app.layout_faults() == std::vector<std::string>{});
  }
}

}  // namespace
}  // namespace quern::test
