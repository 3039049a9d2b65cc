#include "engine/patch/json.h"

#include <catch2/catch_test_macros.hpp>
#include <string>

#include "engine/patch/validate.h"
#include "tests/support/damage.h"
#include "tests/support/random_patch.h"

using namespace quern;

namespace {

std::string with_stream(const std::string& keys) {
  return R"({"quern": 1, "sources": [{"wave": "sine"}, {"wave": "saw"}], "streams": [{)" + keys +
         "}]}";
}
std::string with_lanes(const std::string& lanes) {
  return with_stream("\"lanes\": {" + lanes + "}");
}
std::string with_sources(const std::string& sources, const std::string& more = "") {
  return R"({"quern": 1, "streams": [], "sources": [)" + sources + "]" + more + "}";
}

std::string error_of(const std::string& json) {
  const auto patch = read_patch(json);
  return patch ? "no error" : patch.error().message;
}

std::string repeated(const std::string& item, int count) {
  std::string list = item;
  for (int i = 1; i < count; ++i) {
    list += "," + item;
  }
  return list;
}

Lane lane_of(const std::string& json, LaneId id = LaneId::pitch) {
  const auto lane = read_lane(json, id);
  REQUIRE(lane.error().message == "");
  return *lane;
}

}  // namespace

TEST_CASE("A patch file gives its values, and defaults for the rest") {
  const auto patch = read_patch(R"({
    "quern": 1, "seed": 7, "master": {"limiter": false},
    "sources": [{"factory": "loop_tabla"}, {"file": "takes\\voice.wav"}, {"wave": "sine"}, {"live": 4}],
    "envelopes": ["hann", "rectangle", {"points": [[0, 0], [0.1, 1], [1, 0]]}],
    "streams": [{"trigger": "ticks", "shaper": {"polynomial": [0, 1]}, "lanes": {
      "ticks": {"steps": [2, 3, 4]},
      "source": {"steps": [0, {"range": [0, 2], "quantize": 1, "lcg": {"a": 5, "c": 3, "m": 16, "seed": 1}}]},
      "pitch": {"range": [-12, 12], "curve": [1, 0, 4, 0, 1]},
      "duration": 80}}]})");
  REQUIRE(patch);
  Patch expected{.seed = 7, .master = {.limiter = false}};
  expected.sources = {{SourceKind::factory, "loop_tabla"},
                      {SourceKind::file, "takes/voice.wav"},
                      {},
                      {.kind = SourceKind::live, .live_seconds = 4}};
  expected.envelopes = {
      {}, {{EnvelopeKind::rectangle}}, {{EnvelopeKind::points}, {{0, 0}, {0.1, 1}, {1, 0}}}};
  Stream stream{.trigger = Trigger::ticks, .shaper = Shaper{ShaperForm::polynomial, {0, 1}}};
  stream.lanes[LaneId::ticks] = Lane{{{2}, {3}, {4}}};
  stream.lanes[LaneId::source] =
      Lane{{{0}, {.draw = Draw{.range = {0, 2}, .quantize = 1, .lcg = Lcg{5, 3, 16, 1}}}}};
  stream.lanes[LaneId::pitch] = drawn_lane({.range = {-12, 12}, .curve = {1, 0, 4, 0, 1}});
  stream.lanes[LaneId::duration] = fixed_lane(80);
  expected.streams = {stream};
  CHECK(*patch == expected);
}

TEST_CASE("Canonical JSON orders the keys, drops defaults and writes one step as itself") {
  const auto patch = read_patch(R"({"streams": [{"lanes": {"gain": {"steps": [-6.0]}, "pitch": -0.0,
    "density": 1e2}, "trigger": "periodic"}], "tempo": 120, "envelopes": [{"shape": "hann"}],
    "sources": [{"hash": "00FF", "file": "a \"b\".wav"}], "speakers": 4, "quern": 1})");
  REQUIRE(patch);
  CHECK(write_patch(*patch) == R"({
  "quern": 1,
  "speakers": 4,
  "sources": [{"file": "a \"b\".wav", "hash": "00ff"}],
  "streams": [{"lanes": {"density": 100, "gain": -6}}]
}
)");
}

TEST_CASE("Short forms mean what their long forms do") {
  CHECK(lane_of(R"({"value": 3, "locked": true})") == lane_of(R"({"steps": [3], "locked": true})"));
  CHECK(lane_of(R"({"value": {"range": [1, 2]}})", LaneId::duration) == drawn_lane({{1, 2}}));
  CHECK(lane_of(R"({"tuning": "major"})") ==
        lane_of(R"({"steps": [0], "tuning": {"name": "major"}})"));
  CHECK(lane_of(R"({"keyframes": [{"time": 0, "value": 5}, {"time": 2, "range": [-1, 3]}]})") ==
        drawn_lane({.range = {-1, 5}, .keyframes = {{0, {5, 5}}, {2, {-1, 3}}}}));
  CHECK(lane_of(R"({"range": [2, 4], "keyframes": [{"time": 1, "curve": [1, 2]}]})") ==
        drawn_lane({.range = {2, 4}, .keyframes = {{1, {2, 4}, {1, 2}}}}));
  CHECK(lane_of(R"({"follow": {"lane": "pan", "points": [[0, 1]]}})").follow->mapping ==
        Mapping::points);
  CHECK(read_patch(with_sources(R"({"harmonics": [1, 2]})"))->sources[0].wave == Wave::harmonics);
}

TEST_CASE("Random patches are valid and survive their JSON exactly") {
  for (int seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const Patch patch = test::random_patch(seed, {.extremes = seed % 2 == 1});
    const auto back = read_patch(write_patch(patch));
    REQUIRE(back.error().message == "");
    REQUIRE(*back == patch);
  }
}

TEST_CASE("An unknown key or name suggests the nearest") {
  CHECK(error_of(with_lanes(R"("ptich": 1)")) ==
        R"(streams/0/lanes: unknown key "ptich"; did you mean "pitch"?)");
  CHECK(error_of(with_lanes(R"("pan": {"range": [0, 1], "quantise": 1})")) ==
        R"(streams/0/lanes/pan: unknown key "quantise"; did you mean "quantize"?)");
  CHECK(error_of(with_stream(R"("pitch": 1)")) ==
        R"(streams/0: unknown key "pitch"; did you mean to put it in "lanes"?)");
  CHECK(error_of(with_stream(R"("trigger": "poison")")) ==
        R"(streams/0/trigger: unknown name "poison"; did you mean "poisson"?)");
  CHECK(error_of(with_sources(R"({"factroy": "x"})")).ends_with(R"(did you mean "factory"?)"));
  CHECK(error_of(with_sources(R"({"factory": "tabla"})")).ends_with(R"(mean "loop_tabla"?)"));
  CHECK(error_of(with_lanes(R"("pitch": {"tuning": "dorain"})")).ends_with(R"(mean "dorian"?)"));
}

TEST_CASE("Broken JSON is placed by line and column") {
  CHECK(error_of("{\n  \"quern\": 1,\n}") ==
        "line 3, column 1: JSON allows no comma before a closing bracket");
  CHECK(error_of("{“quern”: 1}") == "line 1, column 2: JSON needs straight double quotes");
  CHECK(
      error_of(R"({"quern": 1, "a": [)").starts_with("line 1, column 20: the JSON ends too soon"));
  CHECK(error_of(R"({"file": "c:\x"})").ends_with(R"(write a path with / or \\)"));
  CHECK(error_of(R"({"quern": 1e999})").ends_with("the number is too large"));
  CHECK(error_of(" \n") == "the patch is empty");
}

TEST_CASE("A Windows path with single backslashes gets the same advice, whatever follows them") {
  for (const std::string path : {R"(C:\users\a.wav)", R"(takes\new.wav)", R"(my\take.wav)"}) {
    CHECK(error_of(with_sources(R"({"file": ")" + path + "\"}")).ends_with(R"(with / or \\)"));
  }
  CHECK(read_patch(with_sources(R"({"file": "a\u0009b.wav", "hash": "00ff"})")));
}

TEST_CASE("What a chat or a web page adds to JSON is named") {
  CHECK(error_of("```json\n{}\n```").starts_with("line 1, column 1: JSON allows no Markdown"));
  CHECK(error_of("{\n\u00a0\"quern\": 1}").starts_with("line 2, column 1: JSON allows only plain"));
}

TEST_CASE("A newer version says so before anything else") {
  CHECK(error_of(R"({"novelty": 1, "quern": 2})").find("newer Quern") != std::string::npos);
  CHECK(error_of("[1]").starts_with("this is not a Quern patch"));
}

TEST_CASE("A faulty lane is named") {
  const std::pair<const char*, const char*> cases[]{
      {R"("pitch": 100)", "pitch: 100 is outside the range -72 to 72 st"},
      {R"("pitch": "7")", R"(pitch: expected a number or a draw, but found the text "7")"},
      {R"("pitch": {"steps": []})", "pitch: a lane needs at least one step"},
      {R"("pitch": {"quantize": 1})", R"(pitch: a draw needs a "range")"},
      {R"("pitch": {"steps": [1], "range": [0, 1]})", "pitch: a lane has either"},
      {R"("pitch": {"range": [3, 1]})", "pitch/steps/0: the range [3, 1] runs backward"},
      {R"("pitch": {"range": [0, 1], "scale": "log"})", "pitch/steps/0: the range [0, 1] must lie"},
      {R"("pitch": {"range": [0, 1], "curve": [0, 0]})", "pitch/steps/0/curve: every weight is 0"},
      {R"("pitch": {"range": [0, 1], "curve": []})", "pitch/curve: the curve is empty"},
      {R"("pitch": {"range": [0, 1], "curve": [1, -1]})", "pitch/curve/1: -1 is outside"},
      {R"("pitch": {"range": [0, 1], "quantize": 1e-30})", "pitch/steps/0: quantize is too fine"},
      {R"("pan": {"range": [0, 1], "lcg": {"a": 1, "c": 1, "m": 1}})", "pan/lcg/m: 1 is outside"},
      {R"("pan": {"range": [0, 1], "lcg": {"a": 1.5, "c": 1, "m": 4}})", "pan/lcg/a: 1.5 is not"},
      {R"("pan": {"range": [0, 1], "lcg": {"a": 1, "c": 1, "m": 4, "seed": 4}})",
       "pan/steps/0/lcg: the seed 4 must be below m"},
      {R"("pan": {"keyframes": [{"time": 2, "value": 0}, {"time": 1, "value": 0}]})",
       "pan/steps/0/keyframes/1: the keyframes must be in time order"},
      {R"("pan": {"tuning": "major"})", "pan/tuning: only pitch and frequency"},
      {R"("pan": {"follow": {"lane": "pitch"}}, "pitch": {"follow": {"lane": "pan"}})",
       "pitch: the lanes form a cycle: pitch follows pan follows pitch"},
      {R"("source": {"range": [0, 1.5]})",
       "source: it can reach source 2, but the last source is 1"},
      {R"("source": {"follow": {"lane": "duration"}})", "source: it can reach source 100"},
      {R"("envelope": {"steps": [0, 1]})", "envelope: it can reach envelope 1"},
  };
  for (const auto& [lanes, start] : cases) {
    const std::string expected = "streams/0/lanes/" + std::string(start);
    CHECK(error_of(with_lanes(lanes)).substr(0, expected.size()) == expected);
  }
}

TEST_CASE("An index lane is judged by the values that it can give") {
  CHECK(read_patch(with_lanes(R"("source": {"range": [0, 1.4]})")));
  CHECK(read_patch(with_lanes(R"("source": {"range": [0, 1.9], "quantize": 1})")));
  CHECK(
      read_patch(with_lanes(R"("source": {"follow": {"lfo": {}, "factor": 0.5, "shift": 0.5}})")));
  CHECK(read_patch(with_lanes(
      R"("source": {"follow": {"lane": "duration", "mapping": "reciprocal", "factor": 100}})")));
}

TEST_CASE("Keys that are missing, doubled or out of place are errors") {
  CHECK(error_of(R"({"quern": 1, "streams": []})") == R"(the key "sources" is missing)");
  CHECK(error_of(with_stream(R"("scan": 1, "scan": 2)")).ends_with(R"("scan" is given twice)"));
  CHECK(error_of(with_sources(R"({"wave": "saw", "live": 3})")) ==
        R"(sources/0: "live" does not go with the other keys here)");
  CHECK(error_of(with_sources("")) == "sources: a patch needs at least one");
  CHECK(
      error_of(with_stream(R"("modulator": 2)")).starts_with("streams/0/modulator: it can reach"));
}

TEST_CASE("Each limit is allowed, and one more is refused") {
  const std::string sine = R"({"wave": "sine"})";
  const auto check_limit = [](int limit, auto make) {
    CHECK(error_of(make(limit)) == "no error");
    CHECK(error_of(make(limit + 1)).ends_with("the limit is " + std::to_string(limit)));
  };
  check_limit(256, [&](int n) { return with_sources(repeated(sine, n)); });
  check_limit(64, [&](int n) {
    return with_sources(sine, R"(, "envelopes": [)" + repeated(R"("hann")", n) + "]");
  });
  check_limit(16, [](int n) { return with_stream("}," + repeated("{}", n - 2) + ",{"); });
  check_limit(64,
              [](int n) { return with_lanes(R"("pan": {"steps": [)" + repeated("1", n) + "]}"); });
  check_limit(4096, [](int n) {
    return with_lanes(R"("pan": {"range": [0, 1], "curve": [)" + repeated("1", n) + "]}");
  });
  CHECK(error_of(with_sources(sine, R"(, "speakers": 17)")).starts_with("speakers: 17 is outside"));
  CHECK(error_of(std::string(100'000, '[')).find("32 levels") != std::string::npos);
  CHECK(error_of(std::string(limits::patch_bytes + 1, ' ')).ends_with("limit of 4 MiB"));
}

TEST_CASE("Damaged JSON gives one line of error, or a patch that is valid and stable") {
  Random random(5);
  int accepted = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const std::string json = write_patch(test::random_patch(seed));
    for (int i = 0; i < 40; ++i) {
      const auto patch = read_patch(test::damaged(json, random));
      if (patch) {
        ++accepted;
        const std::string again = write_patch(*patch);
        REQUIRE(write_patch(*read_patch(again)) == again);
      } else {
        REQUIRE(patch.error().message.find('\n') == std::string::npos);
      }
    }
  }
  CHECK(accepted > 10);
}
