#include "app/document/document.h"

#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "app/document/edits.h"
#include "engine/patch/json.h"
#include "engine/patch/validate.h"
#include "engine/score/chart_reader.h"

namespace quern {
namespace {

Patch patch_from(std::string_view json) {
  auto patch = read_patch(json);
  INFO(patch.error().message);
  REQUIRE(patch);
  return *std::move(patch);
}

Piece sine() { return {.patch = {.sources = {Source{}}, .streams = {Stream{}}}}; }

constexpr const char* chart =
    "(VAL 0 1 48000) (INS a (0 1 1 50 0 0.5)) (EXE 0 1) (a 0 1 440 8000) (STP) (FIM)";

}  // namespace

TEST_CASE("a refused edit changes nothing") {
  Document document(sine());
  const auto revision = document.revision();
  CHECK_FALSE(document.edit("Tempo", [](Patch& patch) { patch.tempo = NAN; }));
  CHECK_FALSE(document.edit(
      "Source", [](Patch& patch) { patch.streams[0].lanes[LaneId::source] = fixed_lane(1); }));
  CHECK_FALSE(document.set("streams/7/level", 0));
  CHECK_FALSE(document.replace("Open", Piece{}));
  document.set_guard([](const Patch&) { return Error{"no room"}; });
  CHECK(document.set("tempo", 90).error().message == "no room");

  CHECK(document.patch() == sine().patch);
  CHECK(document.revision() == revision);
  CHECK_FALSE(document.can_undo());
  CHECK_FALSE(document.edited());
}

TEST_CASE("an edit is refused if the patch's file could not be opened again") {
  Document document(Piece{.patch = {.sources = {Source{}}, .streams = {Stream{}}}});
  // Each weight is written as "0.3333333333333333, ", so 51 keyframes just fit in 4 MiB.
  const auto paint = [&](int keyframes) {
    Draw draw;
    for (int k = 0; k < keyframes; ++k) {
      draw.keyframes.push_back({k * 1.0, {0, 1}, std::vector<double>(4096, 1.0 / 3)});
    }
    return document.edit(
        "Paint", [&](Patch& patch) { patch.streams[0].lanes[LaneId::pan] = drawn_lane(draw); });
  };
  CHECK(paint(51));
  const Status refused = paint(52);
  REQUIRE_FALSE(refused);
  CHECK(refused.error().message.find("4 MiB") != std::string::npos);
}

TEST_CASE("a drag is one undo step, and one that ends where it began is none") {
  Document document(sine());
  for (const double last : {150.0, 150.0, 80.0}) {
    document.hold_gesture(true);
    for (const double tempo : {130.0, 140.0, last}) {
      REQUIRE(document.set("tempo", tempo));
    }
    document.hold_gesture(false);
  }
  REQUIRE(document.undo());
  CHECK(document.patch().tempo == 150);
  REQUIRE(document.undo());
  CHECK(document.patch().tempo == 120);
  CHECK_FALSE(document.undo());
  REQUIRE(document.redo());
  CHECK(document.patch().tempo == 150);

  REQUIRE(document.set("tempo", 60));
  CHECK_FALSE(document.can_redo());
}

TEST_CASE("a gesture lasts until both hands let go") {
  Document document(sine());
  document.hold_gesture(true, Document::Hand::controller);
  for (const double tempo : {130.0, 140.0}) {
    REQUIRE(document.set("tempo", tempo));
    document.hold_gesture(false);
  }
  document.hold_gesture(false, Document::Hand::controller);
  document.undo();
  CHECK(document.patch().tempo == 120);
}

TEST_CASE("another piece is a step of its own, also inside a gesture") {
  Document document(sine());
  const auto first = document.identity();
  document.hold_gesture(true);
  REQUIRE(document.set("tempo", 100));
  REQUIRE(document.replace("New seed", sine()));
  document.hold_gesture(false);
  CHECK(document.identity() != first);
  CHECK_FALSE(document.edited());
  CHECK(document.undo_label() == "New seed");

  document.undo();
  CHECK(document.identity() == first);
  CHECK(document.patch().tempo == 100);
  CHECK(document.edited());
  CHECK(document.redo_label() == "New seed");
}

TEST_CASE("the history is bounded") {
  Document document(sine());
  for (std::size_t i = 0; i < Document::undo_steps + 30; ++i) {
    (void)document.set("seed", static_cast<double>(i + 2));
  }
  std::size_t steps = 0;
  while (document.undo()) {
    ++steps;
  }
  CHECK(steps == Document::undo_steps);
  CHECK(document.patch().seed == 31);
}

TEST_CASE("a reference to the patch outlives edits until they are collected") {
  Document document(sine());
  document.hold_gesture(true);
  REQUIRE(document.set("tempo", 100));
  const Patch& seen = document.patch();
  REQUIRE(document.set("tempo", 101));
  CHECK(seen.tempo == 100);
}

TEST_CASE("a chart with a mistake is kept as text while the last good one plays") {
  Document document(sine());
  REQUIRE(document.edit_chart(chart, *piece_from_chart(chart)));
  const Score* score = document.score();
  REQUIRE(score != nullptr);
  REQUIRE(document.edit_chart("(VAL", std::nullopt));
  CHECK(document.score() == score);
  CHECK(document.chart_text() == "(VAL");
  CHECK_FALSE(document.try_edit("Remove", [](Patch& patch) { return remove_stream(patch, 0); }));

  document.undo();
  CHECK(document.chart_text() == chart);
  REQUIRE(document.close_score());
  CHECK(document.score() == nullptr);
  CHECK(document.patch() == sine().patch);
  CHECK(document.chart_text() == chart);
}

TEST_CASE("removing a source keeps every index on its sound") {
  Patch patch = patch_from(R"({"quern": 1,
    "sources": [{"wave": "sine"}, {"wave": "saw"}, {"wave": "square"}, {"wave": "noise"}],
    "streams": [
      {"lanes": {"source": {"steps": [0, 1, 2, 3,
                                     {"range": [0, 3], "quantize": 1, "curve": [1, 2, 3, 4]}]}}},
      {}]})");
  patch.streams[0].modulator = 1;
  patch.streams[1].modulator = 3;
  patch.streams[1].signal = 2;
  REQUIRE(store_scene(patch, 0));
  patch.midi = {{.target = "sources/1/wave"}, {.target = "sources/3/wave"}, {.target = "tempo"}};

  REQUIRE(remove_source(patch, 1));
  const auto& steps = patch.streams[0].lanes[LaneId::source]->steps;
  CHECK(patch.sources[static_cast<std::size_t>(steps[0].value)].wave == Wave::sine);
  CHECK(patch.sources[static_cast<std::size_t>(steps[2].value)].wave == Wave::square);
  CHECK(patch.sources[static_cast<std::size_t>(steps[3].value)].wave == Wave::noise);
  CHECK(steps[4].draw->range == Range{0, 2});
  CHECK(steps[4].draw->curve == std::vector<double>{1, 3, 4});
  CHECK_FALSE(patch.streams[0].modulator);
  CHECK(patch.streams[1].modulator == 2);
  CHECK(patch.streams[1].signal == 1);
  CHECK(patch.scenes[0].streams == patch.streams);
  REQUIRE(patch.midi.size() == 2);
  CHECK(patch.midi[0].target == "sources/2/wave");

  while (remove_source(patch, static_cast<int>(patch.sources.size()) - 1)) {
    CHECK(validate(patch));
  }
  CHECK(patch.sources.size() == 1);
}

TEST_CASE("removing an envelope renumbers its lane, and the last one stays") {
  Patch patch = patch_from(R"({"quern": 1, "sources": [{"wave": "sine"}],
    "envelopes": ["hann", "rectangle"], "streams": [{"lanes": {"envelope": 1}}]})");
  REQUIRE(remove_envelope(patch, 0));
  CHECK(patch.streams[0].lanes[LaneId::envelope] == fixed_lane(0));
  CHECK(patch.envelopes[0].shape.kind == EnvelopeKind::rectangle);
  CHECK_FALSE(remove_envelope(patch, 0));
}

TEST_CASE("MIDI bindings follow their streams and scenes") {
  Patch patch = sine().patch;
  patch.streams = {{.name = "a"}, {.name = "b"}, {.name = "c"}};
  REQUIRE(store_scene(patch, 0));
  REQUIRE(store_scene(patch, 1));
  patch.midi = {
      {.target = "streams/0/level"}, {.target = "streams/2/level"}, {.target = "scenes/1"}};

  REQUIRE(move_stream(patch, 0, 2));
  CHECK(patch.streams[2].name == "a");
  CHECK(patch.scenes[0].streams[2].name == "a");
  CHECK(patch.midi[0].target == "streams/2/level");
  CHECK(patch.midi[1].target == "streams/1/level");

  REQUIRE(remove_stream(patch, 1));
  REQUIRE(remove_scene(patch, 0));
  REQUIRE(patch.midi.size() == 2);
  CHECK(patch.midi[0].target == "streams/1/level");
  CHECK(patch.midi[1].target == "scenes/0");
  CHECK(patch.scenes[0].name == "B");
  REQUIRE(recall_scene(patch, 0));
  CHECK(patch.streams.size() == 3);
}

TEST_CASE("lists stop at their limits, and a known source is not added twice") {
  Patch patch = sine().patch;
  while (duplicate_stream(patch, 0)) {
  }
  CHECK(patch.streams.size() == 16);
  while (store_scene(patch, static_cast<int>(patch.scenes.size()))) {
  }
  CHECK(patch.scenes.size() == 16);
  CHECK(*add_source(patch, {.wave = Wave::saw}) == 1);
  CHECK(*add_source(patch, {.wave = Wave::saw}) == 1);
  CHECK(validate(patch));
}

}  // namespace quern
