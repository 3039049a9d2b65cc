#include "engine/score/grain_list.h"

#include "engine/dsp/random.h"
#include "engine/patch/validate.h"
#include "tests/engine/score/support.h"

namespace quern::test {
namespace {

const std::string clean = "time,frequency,gain\n0.5,1250.25,-6\n0.125,440,-12.5\n";

std::vector<Grain> read(const std::string& text) {
  return grains_of(playable(piece_from_grain_list(text)));
}

TEST_CASE("a list needs only time and the lanes it sets") {
  const Piece piece = playable(piece_from_grain_list(clean));
  Grain first = default_grain();
  first.time = 0.125;
  first[LaneId::gain] = -12.5;
  REQUIRE(grains_of(piece).size() == 2);
  CHECK(grains_of(piece)[0] == first);
  CHECK(piece.score->seconds == 0.6);
  CHECK(piece.patch.sources[0].wave == Wave::sine);
  CHECK_FALSE(piece.patch.master.limiter);
  CHECK(static_cast<bool>(validate(piece.patch)));
  CHECK(microseconds(read("time\n-0,25\n1\n")) == std::vector<long>{-250000, 1000000});
  CHECK(read("time,pan\n").empty());
  CHECK(read("time,pitch,pan\n0,,1\n")[0][LaneId::pitch] == 0);
}

TEST_CASE("ties go by stream and then by row") {
  const Piece piece =
      playable(piece_from_grain_list("time,stream,pitch\n1,3,1\n1,0,2\n1,3,3\n0,5,4\n"));
  std::vector<double> pitches;
  for (const Grain& grain : grains_of(piece)) {
    pitches.push_back(grain[LaneId::pitch]);
  }
  CHECK(pitches == std::vector<double>{4, 2, 1, 3});
  CHECK(piece.patch.streams.size() == 6);
}

TEST_CASE("every number of a written list reads back exactly") {
  Patch patch = plain_score_patch();
  patch.sources.resize(limits::sources);
  patch.envelopes.resize(limits::envelopes);
  Random random(1);
  std::vector<Grain> grains(100);
  for (std::size_t i = 0; i < grains.size(); ++i) {
    grains[i] = {static_cast<double>(i) / 512, static_cast<std::uint8_t>(random.below(16))};
    for (const LaneId lane : all_lanes) {
      const double value =
          random.between(parameter(lane).allowed.low, parameter(lane).allowed.high);
      grains[i][lane] = parameter(lane).taper == Taper::whole ? std::round(value) : value;
    }
  }
  const std::string csv = print_grain_list(grains);
  CHECK(csv.starts_with("time,stream,ticks,density,"));
  CHECK(has(csv, "\n0.001953125,"));
  CHECK((grains_of(playable(piece_from_grain_list(csv, patch))) == grains));
}

TEST_CASE("a list keeps its patch's sound and none of its grains") {
  Patch patch = plain_score_patch();
  patch.speakers = 4;
  patch.streams = {{.level = -6, .mute = true, .modulation = Modulation::fm}};
  const Piece piece = playable(piece_from_grain_list(clean, patch));
  CHECK(piece.patch.speakers == 4);
  CHECK(piece.patch.streams[0] == Stream{.trigger = Trigger::manual, .modulation = Modulation::fm});
}

TEST_CASE("a list reads the same however a spreadsheet saved it") {
  const std::string european = replaced(replaced(clean, ",", ";"), ".", ",");
  for (const std::string& text : std::vector<std::string>{
           european,
           "sep=;\r\n" + replaced(european, "\n", "\r\n"),
           replaced(european, "1250", "1.250"),
           replaced(european, "1250", "1\u202f250"),
           replaced(european, ";", "\t"),
           replaced(clean, "1250.25", "\"1,250.25\""),
           replaced(clean, ",", " , "),
           replaced(clean, ",", "   "),
           replaced(clean, "\n", ",,\n,,,,\n\n"),
           replaced(clean, "-", "\u2212"),
           "\xef\xbb\xbf" + clean,
           utf16(replaced(clean, ",", "\t")),
           "Grains, time, caf\xe9\n\n# a comment\n" + clean,
           "\"A title\nof two lines\";;\n" + european,
           "Gain (dB),TIME [s],Frequency\n-6,5e-1,1250.25\n-12.5,.125,440",
           "\"time\",\"frequency\",\"gain\"\n\"0,5\",\"1250,25\",\"-6\"\n\"0,125\",440,\"-12,5\"\n",
           ",time,frequency,gain\n0,0.5,1250.25,-6\n1,0.125,440,-12.5\n",
           "time,frequency,gain,Remarks\n0.5,1250.25,-6,\"loud, high\"\n0.125,440,-12.5,\n",
           "time,frequency,gain,Remarks\n0.5,1250.25,-6,\"loud\n0.125,440,-12.5,soft\n",
           "time,frequency,gain,Remarks\n0.5,1250.25,-6\n0.125,440,-12.5,soft\n",
           "time,frequency,gain,\n0.5,1250.25,-6,loud\n0.125,440,-12.5,\n",
           "# " + replaced(replaced(clean, ",", " "), "-6\n", "-6\n# a comment\n"),
           "```csv\n" + clean + "```\n",
           replaced(clean, "-6\n", "-6\ntime,frequency,gain\n"),
       }) {
    INFO(text);
    CHECK((read(text) == read(clean)));
  }
}

TEST_CASE("a list that cannot be read names the line and the cause") {
  for (const auto& [text, says] : std::vector<std::pair<std::string, std::string>>{
           {"", "expected a header line"},
           {"0,440\n", "expected a header line"},
           {"time,pich\n0,1\n", "line 1: unknown column \"pich\"; did you mean \"pitch\"?"},
           {"time (s),pich (st)\n0,1\n", "unknown column \"pich (st)\"; did you mean \"pitch\"?"},
           {"time (ms),pan\n0,1\n", "line 1: the column time cannot be in \"ms\""},
           {"time,pan,Pan\n", "two columns pan"},
           {"time,pan\n\n0,left\n", "line 3, column pan: expected a number, found \"left\""},
           {"time,pan\n0,2\n", "line 2, column pan: expected a value from -1 to 1"},
           {"time,pan\n,1\n", "line 2, column time: expected a number"},
           {"time,pan\n#DIV/0!,1\n", "line 2, column time: expected a number"},
           {"time,pan\nnan,1\n", "line 2, column time: expected a number"},
           {"time,pan\n1e30,1\n", "line 2: time must be within"},
           {"time,pan\n0,5,1\n", "decimal comma"},
           {"time,pan\n0,1\n0\n", "line 3: expected 2 values"},
           {"time;pan\n0,5;0.5\n", "line 2, column pan: \"0.5\" has a decimal point"},
           {"time\tfrequency\n0\t1,250\n", "decimal comma or mark thousands"},
           {"time,source\n0,1\n", "line 2: there is no source 1"},
           {"time,stream\n0,16\n", "from 0 to 15"},
       }) {
    const std::string message = piece_from_grain_list(text).error().message;
    INFO(message);
    CHECK(has(message, says));
  }
}

TEST_CASE("a mutated list gives a playable piece or a one-line error") {
  const std::string scraps = "\",;\n\t -.e9#(\xc3";
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    std::string text = clean;
    for (int edits = random.below(3); edits >= 0; --edits) {
      text.replace(random.below(static_cast<int>(text.size())), random.below(2), 1,
                   scraps[random.below(static_cast<int>(scraps.size()))]);
    }
    const auto piece = piece_from_grain_list(text);
    INFO(text);
    REQUIRE((piece ? grains_of(*piece).size() == piece->score->grains
                   : !piece.error().message.empty() && !has(piece.error().message, "\n")));
  }
}

}  // namespace
}  // namespace quern::test
