#include <catch2/catch_approx.hpp>

#include "engine/dsp/random.h"
#include "engine/patch/validate.h"
#include "engine/score/examples.h"
#include "tests/engine/score/support.h"

namespace quern::test {
namespace {

using Catch::Approx;
using Times = std::vector<long>;

const std::string chimes = R"(; Three grains a note.
(VAL 0 2 48000)
(FRM 0 0 100 20 30 200 0 720)
(ESP 1 100 3 25)
(INS CHIME
  (0 1 60 400 0 0.3) (0 2.76 25 250 -90 0.7) (120 5.4 10 150 0 0.5))
(EXE 0 2)
(CHIME 0 1 1000 100)
(CHIME 1 0.1 660 80)
(STP)
(FIM)
)";

Chart random_chart(Random& random) {
  const auto number = [&](double low, double high) {
    const double x = random.between(low, high);
    return random.chance(0.5) ? x : std::ceil(x * 100) / 100;
  };
  Chart chart{.from = number(0, 1), .to = number(1, 9), .rate = 8000 + random.below(90000)};
  if (random.chance(0.5)) {
    chart.time_scale = number(0.1, 3);
    chart.transposition = number(0.1, 3);
    chart.amplitude_scale = number(-2, 2);
  }
  for (int i = 0, count = random.below(2) * (2 + random.below(20)); i < count; ++i) {
    chart.envelope.push_back({i * 30 + number(0, 20), number(1, 100)});
    chart.spectrum.push_back({1 + random.below(40), number(1, 100)});
  }
  for (int i = random.below(3); i >= 0; --i) {
    chart.instruments.push_back({"Voz-ç" + std::to_string(i), {}});
    for (int k = random.below(6); k >= 0; --k) {
      chart.instruments.back().grains.push_back({number(0, 90), number(0, 9), number(-9, 99),
                                                 number(1, 99), number(-720, 720), number(0, 1)});
    }
  }
  for (int i = random.below(3); i >= 0; --i) {
    chart.blocks.push_back({number(0, 1), number(1, 9)});
    for (int k = random.below(6); k >= 0; --k) {
      const int instrument = random.below(static_cast<int>(chart.instruments.size()));
      chart.blocks.back().notes.push_back({static_cast<std::uint32_t>(instrument), number(0, 9),
                                           number(0, 1), number(0, 999), number(0, 99)});
    }
  }
  return chart;
}

TEST_CASE("a note plays its instrument's grains by the formulas of the language") {
  const Piece piece = chart(replaced(chimes, "48000", "44100 1 0.5 2"));
  const auto grains = grains_of(piece);
  REQUIRE(microseconds(grains) == Times{0, 0, 120000, 1000000, 1000000});
  CHECK(grains[1][LaneId::frequency] == Approx(2.76 * 1000 * 0.5));
  CHECK(grains[1][LaneId::gain] == Approx(20 * std::log10(25 * 100 * 2 / 32768.0)));
  CHECK(grains[1][LaneId::duration] == 250);
  CHECK(grains[1][LaneId::phase] == -90);
  CHECK(grains[1][LaneId::pan] == Approx(0.4));
  CHECK(piece.score->rate == 44100);
  CHECK(piece.score->seconds == 2);
  CHECK(piece.score->grains == 5);
  CHECK(piece.patch.speakers == 2);
  CHECK_FALSE(piece.patch.master.limiter);
  CHECK(piece.patch.sources[0].harmonics == std::vector<double>{1, 0, 0.25});
  CHECK(piece.patch.envelopes[0].points[2] == Point{200 / 720.0, 0.3});
}

TEST_CASE("T scales notes and not their grains, and a grain at a note's very end is dropped") {
  const Piece piece = chart(R"((VAL 0 1 48000 3 1 1)
      (INS A (0 1 1 10 0 0) (100 1 1 10 0 0) (200 1 1 10 0 0))
      (EXE 0 1) (A 0.5 0.1 440 1) (STP) (FIM))");
  CHECK(microseconds(grains_of(piece)) == Times{1500000, 1600000});
  CHECK(piece.score->seconds == 3);
}

TEST_CASE("blocks follow one another, each cut by both windows") {
  const Piece piece = chart(R"((VAL 1 4 48000) (INS A (0 1 1 1500 0 0))
      (EXE 0 2) (A 0.5 1 440 1) (A 1 1 440 1) (A 2 1 440 1) (A 2.1 1 440 1) (STP)
      (EXE 6 7) (A 6 1 440 1) (STP)
      (EXE 3 9) (A 4.5 1 440 1) (A 3.75 1 440 1) (A 2.5 1 440 1) (STP) (FIM))");
  CHECK(microseconds(grains_of(piece)) == Times{0, 1000000, 1750000});
  CHECK(piece.score->seconds == 3.25);
  CHECK(piece.score->loop_seconds == 2);
}

TEST_CASE("a grain of no level or length is a rest that keeps its wait") {
  const Piece piece = chart(R"((VAL 0 1 48000)
      (INS A (10 1 0 10 0 0) (10 1 1 0 0 0) (10 1 1 10 0 0)) (EXE 0 1) (A 0 1 440 1) (STP) (FIM))");
  CHECK(microseconds(grains_of(piece)) == Times{30000});
}

TEST_CASE("a chart reads the same however it was typed or saved") {
  const Piece clean = chart(chimes);
  const std::string frm = "(FRM 0 0 100 20 30 200 0 720)";
  for (const std::string& text : {
           replaced(replaced(replaced(chimes, "VAL", "val"), "(CHIME", "(Chime"), "STP", "sTp"),
           replaced(replaced(chimes, "(", " (\n\t"), ")", " ) "),
           replaced(chimes, ") (", ")("),
           replaced(chimes, "\n", "\r\n"),
           replaced(chimes, "\n", "\r"),
           "\xef\xbb\xbf" + chimes,
           utf16(chimes),
           "```lisp\n" + chimes + "```",
           "; Gon\xe7"
           "alves wrote this.\n" +
               chimes,
           replaced(chimes, " ", "\u00a0"),
           replaced(chimes, " ", "\u2009\u200b"),
           replaced(chimes, "-", "\u2212"),
           replaced(chimes, "-", "\u2013"),
           replaced(replaced(chimes, "0.5", ".5"), "1000", "1e3"),
           replaced(chimes, " 60 ", " +6E1 "),
           replaced(chimes, ".", ","),
           replaced(chimes, "1 60 400", "1, 60, 400,"),
           replaced(chimes, "(STP)", "(STP; a (comment)\n)"),
           replaced(replaced(chimes, frm, ""), "(INS", frm + "(INS"),
           replaced(replaced(chimes, "INS CHIME", "INS CANÇÃO"), "CHIME", "canção"),
       }) {
    INFO(text);
    CHECK(looks_like_chart(text));
    const Piece piece = chart(text);
    CHECK(piece.patch == clean.patch);
    CHECK(piece.score->image == clean.score->image);
  }
  for (const char* other : {"", "{\"quern\": 1}", "seed:1", "(#abc)", "time\n0\n"}) {
    CHECK_FALSE(looks_like_chart(other));
  }
}

TEST_CASE("the words ta and tb stand for t1 and t2, with a warning") {
  Warnings warnings;
  const auto piece =
      playable(piece_from_chart(replaced(chimes, "EXE 0 2", "EXE ta TB"), &warnings));
  CHECK(piece.score->image == chart(chimes).score->image);
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].starts_with("line 7, column 6: "));
}

TEST_CASE("a mistake is reported with its line, its column and what was expected") {
  struct Mistake {
    const char *from, *to, *place, *says;
  };
  for (const Mistake& mistake : std::vector<Mistake>{
           {"(CHIME 1", "(CHIMES 1", "9, column 2", "did you mean \"CHIME\""},
           {"(STP)\n", "", "10, column 2", "expected a note, or (STP)"},
           {"(STP)", "(STOP)", "10, column 2", "did you mean \"STP\""},
           {"(FIM)\n", "", "10, column 6", "expected (FIM)"},
           {"(FIM)", "(FIM) x", "11, column 7", "nothing after (FIM)"},
           {"400 0 0.3)", "400 0)", "6, column 16", "six numbers"},
           {"400 0 0.3)", "400 0 0.3 1)", "6, column 21", "six numbers"},
           {"0.5))", "0.5)", "7, column 1", "\")\" to close INS"},
           {"2.76", "2,760", "6, column 25", "decimal comma"},
           {"0 1 60", "0,1,60", "6, column 4", "comma"},
           {"(VAL 0 2 48000)\n", "", "2, column 2", "expected (VAL"},
           {"48000", "4800", "2, column 10", "from 8000 to 192000"},
           {"48000", "48000 2", "2, column 17", "Tr"},
           {"48000", "48000 0 1 1", "2, column 16", "T (the time factor)"},
           {"VAL 0 2", "VAL 3 2", "2, column 8", "no earlier"},
           {"30 200", "30 10", "3, column 20", "at least 20"},
           {"0 720", "0 721", "3, column 26", "0 to 720"},
           {"0 720", "0", "3, column 25", "place x"},
           {"3 25", "2.5 25", "4, column 12", "whole number"},
           {"1 100 3 25", "1 0", "4, column 2", "not 0"},
           {"(120", "(-120", "6, column 47", "0 or more"},
           {" 400 ", " 40000 ", "6, column 11", "0.02 to 30000"},
           {"0.3", "1.3", "6, column 17", "0 to 1"},
           {"660", "nan", "9, column 14", "a number for the note's frequency"},
           {"660", "1e999", "9, column 14", "a number"},
           {"660 80", "660 8e9", "9, column 2", "past full scale"},
           {"(EXE", "(INS chime (0 1 1 1 0 0))(EXE", "7, column 6", "already"},
           {"INS CHIME", "INS FIM", "5, column 6", "name"},
           {"(CHIME 0 1 1000", "(CHIME\u00a00\u00a01\u00a0là", "8, column 12", "\"là\""},
       }) {
    for (const char* line_end : {"\n", "\r\n"}) {
      const auto piece =
          piece_from_chart(replaced(replaced(chimes, mistake.from, mistake.to), "\n", line_end));
      INFO(mistake.to << " gave " << piece.error().message);
      CHECK(piece.error().message.starts_with(std::string("line ") + mistake.place + ": "));
      CHECK(has(piece.error().message, mistake.says));
    }
  }
  CHECK(has(piece_from_chart("").error().message, "found the end"));
}

TEST_CASE("a chart is counted without being expanded") {
  const std::string head =
      "(VAL 0 1 48000)(INS A" + repeated("(1 1 1 1 0 0)", 10000) + ")(EXE 0 1)\n";
  const std::string largest = head + repeated("(A 0 11 440 1)\n", 10000);
  const Piece piece = chart(largest + "(STP)(FIM)");
  CHECK(piece.score->grains == 100'000'000);
  CHECK(piece.score->image.size() < 5 * largest.size());
  const auto refused = piece_from_chart(largest + repeated("(A 0 11 440 1)\n", 9) + "(STP)(FIM)");
  CHECK(refused.error().message.starts_with("line 10002, column 2"));
  CHECK(has(refused.error().message, "100 million"));
}

TEST_CASE("too many notes at once, and too long a time, are refused") {
  const std::string head = "(VAL 0 1 48000)(INS A (0 1 1 1 0 0)(9 1 1 1 0 0))(EXE 0 1)";
  CHECK(has(piece_from_chart(head + repeated("(A 0 1 1 1)", 32769) + "(STP)(FIM)").error().message,
            "32768 notes at once"));
  CHECK(has(piece_from_chart(replaced(chimes, "48000", "48000 1e9 1 1")).error().message, "limit"));
}

TEST_CASE("printing, parsing and printing again is stable") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const std::string text = print_chart(random_chart(random));
    INFO(text);
    const ChartReading reading = read_chart(text);
    REQUIRE(reading.piece.has_value());
    REQUIRE(print_chart(reading.chart) == text);
  }
  CHECK(chart(print_chart(read_chart(chimes).chart)).score->image == chart(chimes).score->image);
}

TEST_CASE("a mutated chart gives a playable piece or a one-line error") {
  const std::vector<std::string> scraps{"(", ")", ";", "\n", "-", "e99", "0", "(STP)", "\xc3", ","};
  int played = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    std::string text = chimes;
    for (int edits = random.below(3); edits >= 0; --edits) {
      text.replace(random.below(static_cast<int>(text.size())), random.below(4),
                   random.chance(0.7) ? scraps[random.below(10)]
                                      : std::string(1, static_cast<char>(random.below(256))));
    }
    const auto piece = piece_from_chart(text);
    INFO(text);
    if (piece) {
      ++played;
      REQUIRE(static_cast<bool>(validate(piece->patch)));
      REQUIRE(grains_of(*piece).size() <= piece->score->grains);
    } else {
      REQUIRE((!piece.error().message.empty() && !has(piece.error().message, "\n")));
    }
  }
  CHECK(played > 50);
}

TEST_CASE("the examples read without a remark, and one is polyphonic") {
  REQUIRE(example_charts().size() == 3);
  for (const ExampleChart& example : example_charts()) {
    const ChartReading reading = read_chart(example.text);
    INFO(example.title);
    REQUIRE(reading.piece.has_value());
    CHECK(reading.warnings.empty());
  }
  CHECK(example_charts().back().title == "Courtyard");
  CHECK(chart(std::string(example_charts().back().text)).patch.name == "Courtyard");
  const Chart last = read_chart(example_charts().back().text).chart;
  CHECK(last.instruments.size() == 4);
  CHECK(last.blocks.size() == 3);
}

}  // namespace
}  // namespace quern::test
