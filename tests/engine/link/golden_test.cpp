// Links that people have shared must keep their sound. docs/link.md says how to add lines to
// golden_links.txt.
#include <catch2/catch_test_macros.hpp>
#include <map>

#include "engine/base/bits.h"
#include "engine/base/hash.h"
#include "engine/compose/generator.h"
#include "engine/compose/presets.h"
#include "engine/link/open.h"
#include "engine/patch/json.h"
#include "engine/player/offline.h"
#include "engine/sequence/listing.h"
#include "tests/support/listening.h"
#include "tests/support/pinned.h"
#include "tests/support/random_patch.h"

using namespace quern;

namespace {

const std::string golden_file = "tests/engine/link/golden_links.txt";
constexpr double pinned_seconds = 20;
constexpr int pinned_grains = 3000;

/// Lanes at their default are left out, so that a new lane changes no digest.
std::string grains_digest(const Piece& piece) {
  const Grain plain = default_grain();
  std::uint64_t digest = 0;
  int count = 0;
  const Sources sources =
      grains_depend_on_sounds(piece.patch) ? test::factory_sources(piece.patch) : Sources{};
  list_grains(piece, sources, pinned_seconds, [&](const Grain& grain) {
    digest = random_bits(digest ^ bits_as<std::uint64_t>(grain.time), grain.stream);
    const double* values = grain.values.items.data();
    const double* defaults = plain.values.items.data();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      if (values[lane] != defaults[lane]) {
        digest = random_bits(digest ^ bits_as<std::uint64_t>(values[lane] + 0.0), lane);
      }
    }
    return ++count < pinned_grains;
  });
  return std::to_string(count) + ":" + content_hash(std::to_string(digest));
}

std::string text_digest(const Piece& piece) {
  return content_hash(piece.score ? piece.score->text : write_patch(piece.patch));
}

/// Two seeds of each family, each preset, and patches that reach the rest of the format.
std::map<std::string, Piece> pieces_to_pin() {
  std::map<std::string, Piece> pieces;
  pieces["seed:" + std::to_string(opening_seed)] = {generate(opening_seed)};
  std::map<std::string_view, int> seen;
  for (std::uint32_t seed = 1; seed < 200; ++seed) {
    if (const int count = ++seen[family_name(seed)]; count <= 2) {
      pieces["seed:" + std::to_string(seed)] = {generate(seed)};
    } else if (count == 3) {
      pieces["mutated:" + std::to_string(seed)] = {mutate(generate(seed), 0.3, 1)};
    }
  }
  for (const Preset& preset : presets()) {
    pieces["preset:" + preset.name] = *open_text(preset.text);
  }
  for (int seed = 0; seed < 6; ++seed) {
    pieces["random:" + std::to_string(seed)] = {test::random_patch(seed, {.recordings = false})};
  }
  return pieces;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start < text.size(); start += parts.back().size() + 1) {
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

}  // namespace

TEST_CASE("Every family and every preset has a golden link") {
  std::string lines = test::file_bytes(test::source_path(golden_file));
  for (const auto& [name, piece] : pieces_to_pin()) {
    if (("\n" + lines).find("\n" + name + " ") == std::string::npos) {
      lines += name + " " + text_digest(piece) + " " + grains_digest(piece) + " " +
               *link_of(piece) + "\n";
    }
  }
  INFO("QUERN_REGENERATE=1 build/native/test_link adds the missing lines");
  CHECK((test::pinned_text(golden_file, lines) == lines));
}

TEST_CASE("Golden links give the patches and the grains that they always have") {
  const auto lines = split(test::file_bytes(test::source_path(golden_file)), '\n');
  REQUIRE(lines.size() > presets().size());
  for (const std::string& line : lines) {
    const auto words = split(line, ' ');
    REQUIRE(words.size() == 4);
    CAPTURE(words[0]);
    const auto piece = open_text(words[3]);
    REQUIRE(piece.error().message == "");
    CHECK(text_digest(*piece) == words[1]);
    CHECK(grains_digest(*piece) == words[2]);
    CHECK(*link_of(*piece) == words[3]);
    if (names_a_piece(words[0])) {
      CHECK(text_digest(*open_text(words[0])) == words[1]);
    }
  }
}
