#include "app/ui/inspector/histogram.h"

#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>

#include "tests/app/ui/driver.h"

namespace quern::test {
namespace {

TEST_CASE("Each draw of a lane has a histogram of its own, before and during play") {
  Driver driver(R"({"quern": 1, "sources": [{"wave": "sine"}], "streams": [{"level": -9, "lanes": {
    "density": 90, "gain": {"steps": [{"range": [-40, -20], "curve": [1, 0]}, -21,
                                      {"range": [-40, -20], "curve": [0, 1]}]}}}]})");
  if (GENERATE(false, true)) {
    driver.studio.transport().play();
    driver.settle();
  }
  driver.wait(1);
  ui::View& view = driver.ui.view();
  ui::Histogram histogram;
  for (const int step : {0, 2}) {
    view.step = step;
    histogram.follow({driver.studio, view}, *view.step_in(driver.studio.patch())->draw, 2);
    CHECK(histogram.counts()[step / 2] > 25);
    CHECK(histogram.counts()[1 - step / 2] == 0);
  }
}

TEST_CASE("The lanes of a new piece show no grains of the last") {
  Driver driver;
  driver.studio.transport().play();
  driver.settle();
  driver.wait(1);
  REQUIRE(driver.studio.pieces().open(R"({"quern": 1, "sources": [{"wave": "sine"}],
    "streams": [{"lanes": {"pitch": 7}}]})"));
  driver.wait(1);
  const ui::GrainEvents events = ui::Context{driver.studio, driver.ui.view()}.piece_grains();
  CHECK(events.end() - events.begin() >= 15);
  for (const GrainEvent& event : events) {
    CHECK(event.grain[LaneId::pitch] == 7);
  }
}

}  // namespace
}  // namespace quern::test
