#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "engine/sequence/listing.h"
#include "tests/app/ui/driver.h"

namespace quern::test {
namespace {

using Catch::Approx;

constexpr const char* ten_seconds = R"({"quern": 1, "timeline": {"length": 10},
  "sources": [{"wave": "sine"}], "streams": [{"lanes": {"density": 100, "pitch": -20, "gain": -24}}]})";

struct TimelineDriver : Driver {
  TimelineDriver() : Driver(ten_seconds) { click("tab/timeline"); }

  /// The lowest and the highest pitch of the grains in a stretch of time.
  Range pitches(double from, double to) {
    Range seen{99, -99};
    for (const Grain& grain : list_grains(studio.patch(), {.seconds = to})) {
      if (grain.time >= from) {
        seen = {std::min(seen.low, grain[LaneId::pitch]),
                std::max(seen.high, grain[LaneId::pitch])};
      }
    }
    return seen;
  }

  /// Where a pitch lies in the picture, which spans ±24 inside a margin of 8 points.
  Spot spot(double seconds, double pitch) {
    const float height = ui.locate("timeline/image")->height;
    return {static_cast<float>(seconds / 10),
            (8 + (height - 16) * static_cast<float>(24 - pitch) / 48) / height};
  }

  const Stream& stream() { return studio.patch().streams[0]; }
  const Step& pitch() { return stream().lanes[LaneId::pitch]->steps[0]; }
};

TEST_CASE("a painted stroke is in the grains, and is one undo step") {
  TimelineDriver app;
  app.finger = GENERATE(false, true);
  REQUIRE(app.drag("timeline/image", {app.spot(2, 12), app.spot(4, 12), app.spot(6, 12)}));
  CHECK(app.pitches(2, 6).low > 8);
  CHECK(app.pitches(2, 6).high < 16);
  CHECK(app.pitches(7, 9) == Range{-20, -20});
  REQUIRE(app.click("undo"));
  CHECK(app.pitch() == Step{-20});
}

TEST_CASE("keyframed values are added, moved, typed and removed") {
  TimelineDriver app;
  REQUIRE(app.click("timeline/tool/value"));
  REQUIRE(app.click("timeline/image", app.spot(4, 0)));
  CHECK(app.pitches(2, 2.005).low == Approx(-10).margin(0.5));
  REQUIRE(app.drag("timeline/image", {app.spot(4, 0), app.spot(8, 20)}));
  REQUIRE(app.pitch().draw->keyframes.size() == 2);
  CHECK(app.pitches(4, 4.005).low == Approx(0).margin(0.5));
  REQUIRE(app.enter("timeline/keyframe/time", "5"));
  CHECK(app.pitch().draw->keyframes[1].time == 5);
  REQUIRE(app.double_click("timeline/image", app.spot(5, 20)));
  CHECK(app.pitch().draw->keyframes.size() == 1);
  REQUIRE(app.click("timeline/clear"));
  CHECK(app.pitch() == Step{-20});
}

TEST_CASE("the handle of a step that has no keyframes yet is dragged") {
  TimelineDriver app;
  REQUIRE(app.click("timeline/tool/value"));
  REQUIRE(app.drag("timeline/image", {app.spot(0.05, -20), app.spot(0.05, 10)}));
  CHECK(app.pitches(0, 10).low == Approx(10).margin(0.5));
}

TEST_CASE("a mask opens between its limits") {
  TimelineDriver app;
  REQUIRE(app.click("timeline/tool/mask"));
  REQUIRE(app.drag("timeline/image", {app.spot(5, -6), app.spot(5.5, 18)}));
  CHECK(app.pitches(5, 10).low == Approx(-6).margin(1));
  CHECK(app.pitches(5, 10).high == Approx(18).margin(1));
  CHECK(app.pitches(0, 1).high < -11);
}

TEST_CASE("a stream's bar is trimmed, moved and reset") {
  TimelineDriver app;
  REQUIRE(app.drag("timeline/stream/0", {{0.998F, 0.5F}, {0.4F, 0.5F}}));
  REQUIRE(app.drag("timeline/stream/0", {{0.2F, 0.5F}, {0.5F, 0.5F}}));
  CHECK(app.stream().start == Approx(3).margin(0.05));
  CHECK(app.stream().length == Approx(4).margin(0.05));
  REQUIRE(app.drag("timeline/stream/0", {{0.305F, 0.5F}, {0.5F, 0.5F}}));
  CHECK(app.stream().start == Approx(5).margin(0.05));
  CHECK(app.stream().length == Approx(2).margin(0.05));
  REQUIRE(app.double_click("timeline/stream/0", {0.6F, 0.5F}));
  CHECK(app.stream().start + app.stream().length == 0);
}

TEST_CASE("the ruler seeks on the timeline, whatever its speed") {
  TimelineDriver app;
  REQUIRE(app.enter("timeline/speed", "2"));
  REQUIRE(app.click("timeline/ruler", {0.8F, 0.5F}));
  CHECK(app.studio.transport().position() == Approx(4).margin(0.05));
}

TEST_CASE("every lane can be painted") {
  TimelineDriver app;
  for (const LaneId lane : all_lanes) {
    INFO(parameter(lane).name);
    app.ui.view().lane = lane;
    REQUIRE(app.drag("timeline/image", {{0.2F, 0.3F}, {0.3F, 0.7F}}));
    CHECK((app.stream().lanes[lane] && app.stream().lanes[lane]->steps[0].draw));
  }
  CHECK(app.studio.messages().list().empty());
}

TEST_CASE("the Timeline tab fits every screen") {
  TimelineDriver app;
  REQUIRE(app.click("timeline/tool/value"));
  for (const auto& [width, height] : {std::pair{390, 844}, {844, 390}, {1280, 720}, {2560, 1440}}) {
    app.resize(width, height);
    CHECK(app.layout_faults() == std::vector<std::string>{});
    REQUIRE(app.click("timeline/image"));
    CHECK(app.layout_faults() == std::vector<std::string>{});
  }
}

}  // namespace
}  // namespace quern::test
