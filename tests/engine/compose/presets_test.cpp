#include "engine/compose/presets.h"

#include <catch2/catch_test_macros.hpp>
#include <set>

#include "engine/compose/starting_points.h"
#include "engine/patch/json.h"
#include "engine/patch/validate.h"
#include "engine/score/chart_reader.h"
#include "engine/sequence/listing.h"
#include "tests/support/listening.h"

using namespace quern;

TEST_CASE("There are at least 24 presets, each described, and each in canonical form") {
  REQUIRE(presets().size() >= 24);
  std::set<std::string> names;
  std::set<std::string> categories;
  std::string category;
  const std::string page = test::file_bytes(test::source_path("docs/presets.md"));
  for (const Preset& preset : presets()) {
    CAPTURE(preset.name);
    CHECK(names.insert(preset.name).second);
    CHECK(preset.description.size() > 20);
    CHECK(page.find("`" + preset.name + "` | " + preset.description) != std::string::npos);
    CHECK((preset.category == category || categories.insert(preset.category).second));
    category = preset.category;
    CHECK(*find_preset(preset.title) == &preset);
    if (looks_like_chart(preset.text)) {
      CHECK(piece_from_chart(preset.text));
    } else {
      const auto patch = read_patch(preset.text);
      REQUIRE(patch);
      CHECK(patch->name == preset.title);
      CHECK(write_patch(*patch) == preset.text);
    }
  }
}

TEST_CASE("Every preset sounds within its first second, with no input and no notes") {
  for (const Preset& preset : presets()) {
    CAPTURE(preset.name);
    const Piece piece = looks_like_chart(preset.text) ? *piece_from_chart(preset.text)
                                                      : Piece{*read_patch(preset.text)};
    const test::Levels levels = test::levels_of(
        render_audio(piece, test::factory_sources(piece.patch), 1, {.rate = 22050}));
    CHECK(levels.first_second > -40);
    CHECK(levels.peak <= 0);
  }
}

TEST_CASE("Between them the presets use every method") {
  std::string all;
  for (const Preset& preset : presets()) {
    all += preset.text;
  }
  for (const char* method : {R"("lcg")",     R"("curve")",       R"("keyframes")",
                             R"("clock")",   R"("lfo")",         R"("reciprocal")",
                             R"("tuning")",  R"("poisson")",     R"("crossings")",
                             R"("jitter")",  R"("shuffled")",    R"("scan")",
                             R"("stretch")", R"("copies")",      R"("glide")",
                             R"("vosim")",   R"("fof")",         R"("am")",
                             R"("rm")",      R"("fm")",          R"("pm")",
                             R"("shaper")",  R"("live")",        R"("notes")",
                             R"("scenes")",  R"("speakers": 8)", R"("trigger": "pitch")",
                             "(VAL"}) {
    CAPTURE(method);
    CHECK(all.find(method) != std::string::npos);
  }
}

TEST_CASE("Every starting point adds streams that make grains, unless they wait for notes") {
  for (const StartingPoint& point : starting_points()) {
    CAPTURE(point.name);
    Patch patch{.sources = {{.wave = Wave::noise}}, .streams = {{.mute = true}}};
    const auto first = add_starting_point(patch, point.name);
    REQUIRE(first.error().message == "");
    CHECK(*first == 1);
    const auto grains = list_grains(patch, {.seconds = 1});
    CHECK(grains.empty() == (point.name == "keyboard"));
    CHECK((grains.empty() || grains[0][LaneId::source] == 1));
  }
}

TEST_CASE("Starting points reuse the patch's sources and envelopes") {
  Patch patch{.sources = {{}, {SourceKind::file, "a.wav"}, {SourceKind::file, "b.wav"}}};
  const auto source_read = [&](const char* name, int source) {
    const int stream = *add_starting_point(patch, name, source);
    return lane_bounds(patch.streams[stream], LaneId::source).low;
  };
  CHECK(source_read("cloud", 2) == 2);
  CHECK(source_read("cloud", 0) == 1);
  CHECK(source_read("glisson", 2) == 0);
  CHECK(patch.sources.size() == 3);
  CHECK(patch.envelopes.size() == 1);
}

TEST_CASE("A vowel sets one formant in each of three streams") {
  Patch patch;
  REQUIRE(add_starting_point(patch, "fof-a"));
  CHECK(patch.streams[0].lanes[LaneId::frequency] == fixed_lane(730));
  REQUIRE(set_vowel(patch, 0, 'i'));
  CHECK(patch.streams[1].lanes[LaneId::frequency] == fixed_lane(2290));
  CHECK_FALSE(set_vowel(patch, 1, 'i'));
  CHECK_FALSE(set_vowel(patch, 0, 'y'));
}

TEST_CASE("A starting point that does not fit leaves the patch as it was") {
  const Patch full{.sources = {{.wave = Wave::saw}}, .streams = std::vector<Stream>(14)};
  Patch patch = full;
  CHECK_FALSE(add_starting_point(patch, "fof-o"));
  CHECK_FALSE(add_starting_point(patch, "no such thing"));
  CHECK(patch == full);
}
