#include "engine/patch/address.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <vector>

#include "engine/patch/json.h"
#include "engine/patch/schema.h"
#include "engine/patch/validate.h"
#include "tests/support/random_patch.h"

using namespace quern;
using Catch::Approx;

namespace {

Patch small_patch() {
  Patch patch{.sources = {{}, {.wave = Wave::saw}}, .streams = {{}}};
  patch.streams[0].lanes[LaneId::pitch] =
      Lane{{{7}, {.draw = Draw{.range = {-12, 4}, .lcg = Lcg{5, 3, 16, 13}}}}};
  return patch;
}

/// Every path through the patch, whether a control is there or not.
void collect(const schema::Node& node, const std::string& path, std::vector<std::string>& paths) {
  paths.push_back(path);
  for (const schema::Field& field : node.fields()) {
    const char* slash = path.empty() || field.key().empty() ? "" : "/";
    collect(node.member(field), path + slash + std::string(field.key()), paths);
  }
  for (std::size_t i = 0; node.type().item != nullptr && i < node.size(); ++i) {
    const bool listed = node.kind() == schema::Kind::list;
    collect(node.item(i), listed ? path + "/" + std::to_string(i) : path, paths);
  }
}

void check_defaults(const schema::Node& node) {
  for (const schema::Field& field : node.fields()) {
    const schema::Node blank = node.blank().member(field);
    if (blank.is_scalar() && field.units != schema::Units::lane_value) {
      CAPTURE(field.key());
      REQUIRE(blank.describe().default_value == blank.number());
    }
    check_defaults(node.member(field));
  }
  if (node.type().item != nullptr && node.size() > 0) {
    check_defaults(node.item(0));
  }
}

const Parameter& row(LaneId lane) { return parameter(lane); }

}  // namespace

TEST_CASE("An address gives a value with its unit and range") {
  const Patch patch = small_patch();
  CHECK(describe(patch, "tempo")->parameter.unit == "BPM");
  CHECK(get_value(patch, step_address(0, LaneId::pitch, 0)) == 7);
  CHECK(get_value(patch, "streams/0/lanes/pitch/steps/1") == -4);
  CHECK(get_value(patch, "streams/0/lanes/pitch/steps/1/lcg/seed") == 13);
  CHECK(describe(patch, "streams/0/lanes/pitch/steps/1/range/0")->parameter.unit == "st");
  CHECK(describe(patch, "master/limiter")->kind == ControlKind::toggle);
  CHECK(describe(patch, "sources/1/wave")->choices[1] == "saw");
  CHECK(describe(patch, "streams/0/lanes/source")->parameter.allowed == Range{0, 1});
}

TEST_CASE("An address that names nothing is refused and changes nothing") {
  Patch patch = small_patch();
  for (const char* address :
       {"", "/", "tempo/", "name", "master", "streams/1/level", "streams/-1/level",
        "sources/0/kind", "streams/0x/level", "streams/99999999999999999999999/level",
        "sources/0/live", "streams/0/notes/attack", "streams/0/lanes/pan/steps/1",
        "streams/0/lanes/pitch/steps/0/lcg", "streams/0/lanes/pitch/steps/0/"}) {
    CAPTURE(address);
    CHECK_FALSE(set_value(patch, address, 1));
  }
  CHECK_FALSE(set_value(patch, "tempo", NAN));
  CHECK(patch == small_patch());
}

TEST_CASE("A lane at its default can be read, and setting it adds it") {
  Patch patch = small_patch();
  CHECK(get_value(patch, "streams/0/lanes/duration") == 100);
  CHECK_FALSE(patch.streams[0].lanes[LaneId::duration]);
  REQUIRE(set_value(patch, "streams/0/lanes/duration/steps/0", 1e9));
  CHECK(patch.streams[0].lanes[LaneId::duration] == fixed_lane(30000));
}

TEST_CASE("Setting a value moves what must move with it") {
  Patch patch = small_patch();
  const std::string step = "streams/0/lanes/pitch/steps/1";
  const auto draw = [&] { return patch.streams[0].lanes[LaneId::pitch]->steps[1].draw; };
  REQUIRE(set_value(patch, step + "/lcg/m", 9.6));
  CHECK(draw()->lcg == Lcg{5, 3, 10, 3});
  REQUIRE(set_value(patch, step + "/scale", 1));
  CHECK(draw()->range == Range{0.1, 4});
  REQUIRE(set_value(patch, step + "/range/0", 6));
  CHECK(draw()->range == Range{6, 6});
  REQUIRE(set_value(patch, step + "/lcg", 0));
  CHECK_FALSE(draw()->lcg);
  REQUIRE(set_value(patch, step, 2));
  CHECK_FALSE(draw());
}

TEST_CASE("Any value at any address leaves a patch that is refused or survives its JSON") {
  Random random(2);
  int valid = 0;
  int tried = 0;
  for (int seed = 0; seed < 12; ++seed) {
    Patch patch = test::random_patch(seed);
    std::vector<std::string> paths;
    collect(schema::Node(patch), "", paths);
    for (int i = 0; i < 60; ++i) {
      const std::string& address = paths[random.below(static_cast<int>(paths.size()))];
      const double values[]{0, 1, -INFINITY, INFINITY, random.between(-3, 12)};
      Patch edited = patch;
      if (set_value(edited, address, values[random.below(5)])) {
        ++tried;
        if (validate(edited)) {
          ++valid;
          patch = edited;
        }
      }
    }
    const std::string json = write_patch(patch);
    REQUIRE(read_patch(json).error().message == "");
    REQUIRE(write_patch(*read_patch(json)) == json);
  }
  CHECK(valid > tried * 8 / 10);
}

TEST_CASE("Each control resets to the model's default") {
  for (int seed = 0; seed < 20; ++seed) {
    check_defaults(schema::Node(test::random_patch(seed)));
  }
}

TEST_CASE("Controls snap to short decimals within the range") {
  CHECK(snap_value(row(LaneId::pitch), 0.2999) == 0.3);
  CHECK(snap_value(row(LaneId::pitch), 0.274, true) == 0.27);
  CHECK(snap_value(row(LaneId::frequency), 1234.5) == 1230);
  CHECK(snap_value(row(LaneId::ticks), 0.2) == 1);
  CHECK(snap_value(row(LaneId::gain), NAN) == 0);
}

TEST_CASE("A control's travel follows its taper, both ways") {
  CHECK(value_at_travel(row(LaneId::pan), {-1, 1}, 0.25) == -0.5);
  CHECK(value_at_travel(row(LaneId::frequency), {100, 400}, 0.5) == Approx(200));
  CHECK(travel_of_value(row(LaneId::frequency), {100, 400}, 200) == Approx(0.5));
  const Parameter& lowpass = row(LaneId::lowpass);
  CHECK(value_at_travel(lowpass, {0, 20000}, 0.001) == 0);
  CHECK(travel_of_value(lowpass, {0, 20000}, 0) == 0);
  CHECK(travel_of_value(lowpass, {20, 20000}, -5) == 0);
  CHECK(value_at_travel(lowpass, {0, 20000}, travel_of_value(lowpass, {0, 20000}, 700)) ==
        Approx(700));
}

TEST_CASE("Typed values are read in the parameter's unit") {
  CHECK(parse_value(row(LaneId::duration), "1,5") == 1.5);
  CHECK(parse_value(row(LaneId::duration), "2 s") == 2000);
  CHECK(parse_value(row(LaneId::duration), "1.1s") == 1100);
  CHECK(parse_value(row(LaneId::duration), "1,200.5 ms") == 1200.5);
  CHECK(parse_value(row(LaneId::frequency), "A4") == 440);
  CHECK(parse_value(row(LaneId::frequency), "bb3") == 233.082);
  CHECK(parse_value(row(LaneId::frequency), "1.2k") == 1200);
  CHECK(parse_value(row(LaneId::pitch), "G4") == 7);
  CHECK(parse_value(row(LaneId::pitch), "−1 oct") == -12);
  CHECK(parse_value(row(LaneId::chance), "35 %") == 0.35);
  CHECK(parse_value(row(LaneId::ticks), "1/4 beat") == 8);
  CHECK(parse_value(row(LaneId::ticks), "1 1/2 beats") == 48);
  CHECK(parse_value(row(LaneId::pitch), "-2 1/4") == -2.25);
  CHECK(parse_value(row(LaneId::pitch), "-3 / 4") == -0.75);
  CHECK(parse_value(row(LaneId::pan), "9") == 1);
  for (const char* text : {"", "loud", "A4", "3 Hz", "1/0", "nan"}) {
    CHECK_FALSE(parse_value(row(LaneId::gain), text));
  }
}

TEST_CASE("A value is shown with its unit, and what is shown can be typed") {
  CHECK(format_value(row(LaneId::duration), 1500) == "1.5 s");
  CHECK(format_value(row(LaneId::gain), -6) == "-6 dB");
  CHECK(format_value(row(LaneId::lowpass), 0) == "off");
  CHECK(note_name(42) == "F#2");
  for (const LaneId lane : all_lanes) {
    for (const double value :
         {row(lane).default_value, row(lane).usual.high, row(lane).usual.low}) {
      CHECK(parse_value(row(lane), format_value(row(lane), value)) == value);
    }
  }
}
