#include "engine/project/export.h"

#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <map>

#include "engine/audio_file/decode.h"
#include "engine/link/open.h"
#include "tests/support/measure.h"

namespace quern {
namespace {

constexpr int rate = 8000;
using Files = std::map<std::string, std::string>;

Piece sines(const std::string& streams, const std::string& more = "") {
  auto piece = open_text(R"({"quern": 1, "speakers": 1, "master": {"limiter": false},)" + more +
                         R"("sources": [{"wave": "sine"}], "streams": [)" + streams + "]}");
  INFO(piece.error().message);
  REQUIRE(piece);
  return *std::move(piece);
}

ExportSettings mono(double seconds) { return {seconds, rate, 1, SampleFormat::f32}; }

Result<Files> try_export(const Piece& piece, const ExportSettings& settings, Warnings& warnings,
                         const Progress& progress = {}) {
  Files files;
  const OpenExport open = [&](const std::string& suffix) {
    return ByteSink([&file = files[suffix]](std::string_view bytes) {
      file += bytes;
      return Status{};
    });
  };
  QUERN_TRY(export_wav(piece, {}, settings, open, warnings, progress));
  return files;
}

Files exported(const Piece& piece, const ExportSettings& settings) {
  Warnings warnings;
  auto files = try_export(piece, settings, warnings);
  REQUIRE(files);
  return *std::move(files);
}

std::vector<float> samples(const std::string& file) {
  Warnings warnings;
  const auto audio = decode_sound(file, warnings);
  REQUIRE(audio);
  return audio->channels[0];
}

const std::string cloud =
    R"({"trigger": "poisson", "lanes": {"frequency": {"range": [100, 900]}, "gain": -20}})";

TEST_CASE("An export is the engine's render, from its start time on, and carries its link") {
  const Piece piece = sines(cloud);
  const std::vector<float> whole = render_audio(piece, {}, 3, {rate}).channels[0];
  ExportSettings settings = mono(2);
  settings.start = 1;
  settings.block = 37;
  const std::string file = exported(piece, settings)[""];
  CHECK(samples(file) == std::vector<float>(whole.begin() + rate, whole.end()));
  CHECK(open_text(link_in_wav(file).value_or(""))->patch == piece.patch);
}

TEST_CASE("Stems add up to the mix, and a muted stream has none") {
  Piece piece = sines(cloud + "," + cloud + "," + cloud);
  piece.patch.streams[1].mute = true;
  piece.patch.streams[2].name = "up/down";
  ExportSettings settings = mono(1);
  const std::vector<float> mix = samples(exported(piece, settings)[""]);
  settings.stems = true;
  Files stems = exported(piece, settings);
  REQUIRE(stems.size() == 2);
  std::vector<float> sum = samples(stems["-1"]);
  const std::vector<float> third = samples(stems["-3 up_down"]);
  CHECK(test::largest_difference(sum, third) > 0.05);
  std::transform(sum.begin(), sum.end(), third.begin(), sum.begin(), std::plus());
  CHECK(test::largest_difference(sum, mix) < 1e-6);
}

TEST_CASE("A loop has no step at its seam") {
  // One long grain of 50.25 Hz is at its crest after a second, and starts from zero.
  const Piece piece = sines(R"({"lanes": {"density": 0.1, "duration": 5000, "frequency": 50.25}})",
                            R"("envelopes": ["rectangle"],)");
  const auto step_when_repeated = [&](bool loop) {
    ExportSettings settings = mono(1);
    settings.loop = loop;
    const std::vector<float> once = samples(exported(piece, settings)[""]);
    CHECK(once.size() == rate);
    std::vector<float> twice = once;
    twice.insert(twice.end(), once.begin(), once.end());
    return test::largest_step(twice);
  };
  const double steepest_slope = 2 * 3.1416 * 50.25 / rate;
  CHECK(step_when_repeated(false) > 0.9);
  CHECK(step_when_repeated(true) < 1.2 * steepest_slope);
}

TEST_CASE("A loop of something that already repeats keeps its level through the seam") {
  const Piece piece = sines(R"({"lanes": {"density": 10, "duration": 100, "frequency": 200}})");
  ExportSettings settings = mono(1);
  const std::vector<float> plain = samples(exported(piece, settings)[""]);
  settings.loop = true;
  CHECK(test::largest_difference(samples(exported(piece, settings)[""]), plain) < 1e-3);
}

TEST_CASE("What rings past the end of a piece that ends is heard at the start of its loop") {
  const Piece piece = sines(R"({"lanes": {"density": 2, "duration": 900, "gain": -12}})",
                            R"("timeline": {"length": 1, "loop": false},)");
  std::vector<float> folded = samples(exported(piece, mono(2))[""]);
  CHECK(test::peak(std::span(folded).subspan(rate)) > 0.1);
  std::transform(folded.begin(), folded.begin() + rate, folded.begin() + rate, folded.begin(),
                 std::plus());
  folded.resize(rate);
  ExportSettings settings = mono(1);
  settings.loop = true;
  CHECK(test::largest_difference(samples(exported(piece, settings)[""]), folded) < 1e-6);
}

TEST_CASE("Progress rises to 1 over all the stems, and can cancel") {
  const Piece piece = sines(cloud + "," + cloud);
  ExportSettings settings = mono(3);
  settings.stems = settings.loop = true;
  Warnings warnings;
  std::vector<double> seen;
  CHECK(try_export(piece, settings, warnings, [&](double done) {
    seen.push_back(done);
    return true;
  }));
  CHECK(std::is_sorted(seen.begin(), seen.end()));
  CHECK(seen.back() == 1);
  CHECK(!try_export(piece, settings, warnings, [](double done) { return done < 0.5; }));
}

TEST_CASE("Clipping gives a warning, and impossible settings an error") {
  const Piece piece = sines(R"({"lanes": {"gain": 6}})");
  Warnings warnings;
  CHECK(try_export(piece, {0.2, rate, 1, SampleFormat::s16}, warnings));
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].find("clipped") != std::string::npos);

  CHECK(!try_export(piece, mono(std::nan("")), warnings));
  CHECK(!try_export(piece, {1, 7999}, warnings));
  CHECK(!try_export(piece, {1, rate, 17}, warnings));
}

}  // namespace
}  // namespace quern
