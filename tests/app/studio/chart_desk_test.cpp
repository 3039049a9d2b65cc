#include "app/studio/chart_desk.h"

#include <catch2/catch_test_macros.hpp>

#include "engine/link/open.h"
#include "tests/app/support/studio_rig.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

/// A quarter-second tone after another, for four seconds.
std::string tones(const std::string& hertz, const std::string& end = "4") {
  std::string text = "; Tones\n(VAL 0 " + end + " 48000)\n(INS LOW (0 1 50 250 0 0)";
  for (int i = 0; i < 15; ++i) {
    text += "(250 1 50 250 0 0)";
  }
  return text + ")\n(INS HIGH (0 3 50 400 0 0))\n(EXE 0 4)\n(LOW 0 " + end + " " + hertz +
         " 200)\n(STP)\n(FIM)\n";
}

struct DeskRig : StudioRig {
  using StudioRig::StudioRig;

  void pass(double seconds) {
    for (const double end = platform.seconds + seconds; platform.seconds < end;) {
      step();
      desk.update();
    }
  }

  void write(const std::string& text) {
    desk.update();
    desk.type(text);
    pass(ChartDesk::pause_seconds + 0.1);
  }

  bool hears(double hz) { return amplitude_at(listen(0.3), hz, FakePlatform::rate) > 0.01; }

  ChartDesk desk{studio};
};

TEST_CASE("a chart is taken after a pause, and plays on from where it was") {
  DeskRig rig;
  rig.desk.type(tones("500"));
  rig.pass(0.1);
  CHECK(rig.studio.document().score() == nullptr);
  rig.pass(0.5);
  REQUIRE(rig.studio.document().score() != nullptr);
  rig.studio.transport().play();
  rig.settle();
  CHECK(rig.hears(500));

  rig.write(tones("oops"));
  REQUIRE(rig.desk.error().has_value());
  CHECK(rig.desk.error()->place == TextPlace{6, 10});
  CHECK(rig.platform.announced.back().starts_with("line 6, column 10"));
  CHECK(rig.hears(500));

  rig.write(tones("800"));
  CHECK_FALSE(rig.desk.error().has_value());
  CHECK(rig.studio.transport().position() > 1.5);
  rig.pass(0.25);
  CHECK(rig.hears(800));
  CHECK_FALSE(rig.hears(500));

  rig.studio.document().undo();
  rig.pass(0.05);
  CHECK(rig.desk.text() == tones("oops"));
  CHECK(rig.desk.error().has_value());
}

TEST_CASE("a loop of the whole chart follows its length, and goes round") {
  DeskRig rig(tones("500"));
  Transport& transport = rig.studio.transport();
  transport.loop(0, 4);
  rig.write(tones("500", "0.5"));
  CHECK(transport.loop() == Range{0, 0.5});
  transport.play();
  rig.settle();
  rig.pass(1.2);
  CHECK(rig.hears(500));
  CHECK(transport.position() < 0.5);
}

TEST_CASE("the keyboard plays the chosen instrument, through edits and mistakes") {
  DeskRig rig(tones("500"));
  rig.write(tones("oops"));
  rig.desk.choose_instrument(1);
  rig.pass(0.05);
  CHECK(rig.desk.text() == tones("oops"));
  rig.write(tones("600"));
  rig.studio.midi().note_on(69);
  rig.settle();
  CHECK(rig.hears(3 * 440));
}

TEST_CASE("a chart is saved with its mistakes, and shared only without") {
  DeskRig rig(tones("500"));
  rig.write(tones("oops"));
  rig.desk.save();
  rig.desk.share();
  rig.settle();
  CHECK(rig.platform.saved_files["Chart.somg"] == tones("oops"));
  CHECK(rig.message("Mend the chart") != 0);

  rig.desk.type(tones("700"));
  rig.desk.share();
  rig.settle();
  const auto opened = open_text(rig.platform.clipboard);
  REQUIRE((opened && opened->score));
  CHECK(opened->score->text == tones("700"));
}

TEST_CASE("a patch becomes a chart, or the message says why not") {
  DeskRig rig;
  Document& document = rig.studio.document();
  rig.desk.convert_piece(2);
  rig.pass(0.2);
  REQUIRE(document.score() != nullptr);
  CHECK(document.score()->grains == 40);
  CHECK(rig.desk.text().starts_with("; Sine\n"));

  REQUIRE(document.close_score());
  rig.pass(0.05);
  CHECK(rig.desk.set_aside());
  REQUIRE(static_cast<bool>(document.set("streams/0/lanes/glide", 3)));
  rig.desk.convert_piece(2);
  rig.pass(0.2);
  CHECK(document.score() == nullptr);
  CHECK(rig.message("cannot hold glides") != 0);
}

}  // namespace
}  // namespace quern::test
