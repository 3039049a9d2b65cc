#include <algorithm>
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "app/ui/inspector/curve_tools.h"
#include "app/ui/lanes/step_edits.h"
#include "app/ui/shell/layout.h"
#include "app/ui/stage/axes.h"
#include "app/ui/stage/marks.h"
#include "app/ui/values.h"
#include "engine/patch/validate.h"

using namespace quern;
using namespace quern::ui;
using Catch::Approx;

namespace {

Patch one_stream() { return {.sources = {Source{}}, .streams = {Stream{}}}; }

GrainEvent event_at(double clock, int stream, double gain = 0) {
  GrainEvent event{.clock = clock, .grain = default_grain()};
  event.grain.stream = static_cast<std::uint8_t>(stream);
  event.grain[LaneId::gain] = gain;
  return event;
}

}  // namespace

TEST_CASE("A line sets the slices between its ends, whichever way it is drawn") {
  Levels forward(8, 0.1F);
  Levels backward = forward;
  draw_line(forward, {0.13, 0}, {0.7, 1});
  draw_line(backward, {0.7, 1}, {0.13, 0});
  CHECK(forward == Levels{0.1F, 0, 0.25F, 0.5F, 0.75F, 1, 0.1F, 0.1F});
  CHECK(backward == forward);
}

TEST_CASE("The curve tools move, widen, smooth and invert") {
  const Levels spike{0, 0, 0, 1, 0, 0, 0, 0};
  CHECK(moved(spike, 0.25, 0) == Levels{0, 0, 0, 0, 0, 1, 0, 0});
  CHECK(moved(spike, -0.5, 0) == Levels(8, 0));
  CHECK(scaled(spike, 3.5 / 8, 3, 0.5) == Levels{0, 0, 0.5F, 0.5F, 0.5F, 0, 0, 0});
  CHECK(smoothed(spike) == Levels{0, 0, 0.25F, 0.5F, 0.25F, 0, 0, 0});
  CHECK(inverted(spike) == Levels{1, 1, 1, 0, 1, 1, 1, 1});
}

TEST_CASE("A quantised draw is edited value by value, and a coarse curve keeps its edges") {
  CHECK(slices_for({.range = {-12, 12}, .quantize = 1}) == 25);
  const Draw coarse{.range = {0, 1}, .curve = {1, 0, 4, 0, 1}};
  const int slices = slices_for(coarse);
  REQUIRE(slices % 5 == 0);
  const std::vector<double> weights = weights_of(levels_of(coarse.curve, slices));
  CHECK(std::count(weights.begin(), weights.end(), 0.0) == slices * 2 / 5);
  CHECK(weights[slices / 2] == 4 * weights[0]);
}

TEST_CASE("Every stock curve has some weight, however few its slices") {
  for (int shape = 0; shape <= static_cast<int>(StockCurve::comb); ++shape) {
    for (const int slices : {1, 2, 32}) {
      const auto weights = weights_of(stock_curve(static_cast<StockCurve>(shape), slices));
      CHECK(*std::max_element(weights.begin(), weights.end()) > 0);
    }
  }
}

TEST_CASE("Any lane's step can become a draw and a number again") {
  for (const LaneId lane : all_lanes) {
    INFO(parameter(lane).name);
    Patch patch = one_stream();
    patch.streams[0].lanes[lane] = fixed_lane(parameter(lane).default_value);
    Step& step = patch.streams[0].lanes[lane]->steps[0];
    for (const StepKind kind : {StepKind::lcg, StepKind::random, StepKind::fixed}) {
      set_kind(step, kind, lane_parameter(patch, lane));
      CHECK(kind_of(step) == kind);
      CHECK(validate(patch));
    }
  }
}

TEST_CASE("A range that slides keeps its width, and stops at the slider's end") {
  const Parameter& pitch = parameter(LaneId::pitch);
  CHECK(slid_range(pitch, {-24, 24}, {-5, 7}, 0.25) == Range{7, 19});
  CHECK(slid_range(pitch, {-24, 24}, {-5, 7}, 3) == Range{12, 24});
}

TEST_CASE("A longer lane repeats its steps") {
  Lane lane{.steps = {{.value = 1}, {.value = 2}}};
  resize_lane(lane, 5);
  CHECK(lane.steps == std::vector<Step>{{1}, {2}, {1}, {2}, {1}});
}

TEST_CASE("The position lane moves as a whole, and stays within the source") {
  Stream stream;
  stream.lanes[LaneId::position] =
      Lane{.steps = {{.value = 0.1}, {.draw = Draw{.range = {0.2, 0.3}}}}};
  centre_position(stream, 1);
  CHECK(stream.lanes[LaneId::position]->steps[0].value == 0.8);
  CHECK(stream.lanes[LaneId::position]->steps[1].draw->range == Range{0.9, 1});
}

TEST_CASE("A wave's pitch counts from middle C, and a grain goes where it is put") {
  const Patch patch = one_stream();
  Grain grain = default_grain();
  CHECK(coordinate(Axis::pitch, patch, grain, 0) == Approx(9));  // A4
  for (const Axis axis : {Axis::pan, Axis::pitch, Axis::position, Axis::duration}) {
    move_grain(axis, patch, grain, 0.75);
    CHECK(coordinate(axis, patch, grain, 0) == Approx(0.75));
  }
}

TEST_CASE("The field's axes are those along which the grains differ") {
  Patch patch = one_stream();
  patch.streams[0].lanes[LaneId::position] = drawn_lane({.range = {0, 1}});
  CHECK(telling_axes(patch) == Axes{Axis::time, Axis::position, false});
  patch.streams[0].lanes[LaneId::pan] = drawn_lane({.range = {-1, 1}});
  patch.streams[0].lanes[LaneId::pitch] = drawn_lane({.range = {0, 7}});
  patch.speakers = 8;
  CHECK(telling_axes(patch) == Axes{Axis::pan, Axis::pitch, true});
}

TEST_CASE("A grain shows from its onset until it has faded, and a louder one is larger") {
  const std::deque<GrainEvent> events{event_at(1, 0), event_at(9, 0, -20), event_at(9.5, 0),
                                      event_at(10.01, 0)};
  std::vector<Mark> marks;
  choose_marks(events, 10, 2, marks);
  REQUIRE(marks.size() == 2);
  CHECK(marks[0].grain == &events[1].grain);
  CHECK(marks[0].size < marks[1].size);
  CHECK(marks[0].glow < marks[1].glow);
}

TEST_CASE("A dense stream is thinned evenly, and a sparse one beside it keeps every grain") {
  std::deque<GrainEvent> events;
  for (int i = 0; i < 6000; ++i) {
    events.push_back(event_at(i / 6000.0, i % 600 == 0 ? 1 : 0));
  }
  std::vector<Mark> marks;
  choose_marks(events, 1, 2, marks);
  const auto count = [&](auto test) { return std::count_if(marks.begin(), marks.end(), test); };
  CHECK(marks.size() <= most_marks);
  CHECK(marks.size() > most_marks * 3 / 4);
  CHECK(count([](const Mark& mark) { return mark.grain->stream == 1; }) == 10);
  CHECK(count([](const Mark& mark) { return mark.age < 0.5; }) ==
        Approx(marks.size() / 2.0).epsilon(0.15));
}

TEST_CASE("A phone shows one panel at a time, and a laptop all of them") {
  const Layout phone = lay_out({0, 0, 390, 844}, Area::lanes, true, 0.4F);
  CHECK(phone.lanes.width == 374);
  CHECK((phone.sidebar.empty() && phone.stage.empty() && phone.inspector.empty()));
  const Layout laptop = lay_out({0, 0, 1280, 720}, Area::lanes, true, 0.4F);
  CHECK(laptop.area_tabs.empty());
  CHECK(laptop.sidebar.right() < laptop.stage.x);
  CHECK(laptop.stage.bottom() < laptop.lanes.y);
  CHECK(laptop.lanes.right() < laptop.inspector.x);
}

TEST_CASE("Values read as a musician writes them") {
  CHECK(shown_value(parameter(LaneId::pitch), 7) == "+7 st");
  CHECK(shown_value(parameter(LaneId::pan), -0.4) == "L 40");
  CHECK(shown_range(parameter(LaneId::pitch), {-12, 12}) == "−12 to +12 st");
  CHECK(shown_range(parameter(LaneId::duration), {20, 1500}) == "20 ms to 1.5 s");
  CHECK(counted(720720, "grain") == "720 720 grains");
  CHECK(shown_clock(65.9) == "1:05");
  CHECK(pretty("minor_pentatonic") == "Minor pentatonic");
}
