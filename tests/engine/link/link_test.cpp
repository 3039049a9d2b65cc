#include "engine/link/link.h"

#include <catch2/catch_test_macros.hpp>
#include <cctype>
#include <cmath>

#include "engine/compose/generator.h"
#include "engine/compose/presets.h"
#include "engine/link/frame.h"
#include "engine/link/open.h"
#include "engine/link/tallies.h"
#include "engine/patch/address.h"
#include "engine/patch/json.h"
#include "engine/patch/validate.h"
#include "tests/support/paths.h"
#include "tests/support/random_patch.h"

using namespace quern;

namespace {

std::string json_in(const std::string& link) {
  const auto content = read_link(link);
  return content ? write_patch(std::get<Patch>(*content)) : content.error().message;
}

/// Checks that the link is lossless, and gives its length after the "#".
std::size_t link_length(const Patch& patch) {
  const auto link = make_link(patch);
  REQUIRE(link.error().message == "");
  REQUIRE(json_in(*link) == write_patch(patch));
  REQUIRE(link->front() == '#');
  REQUIRE(std::all_of(link->begin() + 1, link->end(), [](char c) { return std::isalnum(c); }));
  return link->size() - 1;
}

Patch seven_lcgs() {
  return *read_patch(test::file_bytes(test::source_path("tests/engine/link/seven-lcgs.json")));
}

bool says(const std::string& text, const char* words) {
  return read_link(text).error().message.find(words) != std::string::npos;
}

/// Moves a step, or the end of a step's range, as a control would.
void drag_something(Patch& patch, Random& random) {
  for (;;) {
    const int stream = random.below(static_cast<int>(patch.streams.size()));
    const LaneId lane = all_lanes[random.below(lane_count)];
    const auto steps = patch.streams[stream].lanes[lane].value_or(fixed_lane(0)).steps;
    const int step = random.below(static_cast<int>(steps.size()));
    const std::string address =
        step_address(stream, lane, step) + (steps[step].draw ? "/range/1" : "");
    const Parameter row = describe(patch, address)->parameter;
    const double value = snap_value(row, value_at_travel(row, row.usual, random.unit()));
    const bool moves_both_ends = steps[step].draw && value < steps[step].draw->range.low;
    if (!moves_both_ends && value != get_value(patch, address)) {
      REQUIRE(set_value(patch, address, value));
      return;
    }
  }
}

}  // namespace

TEST_CASE("A seed's link has 10 characters") {
  for (const std::uint32_t seed : {0U, 1U, 61U, 62U, 123456789U, 4294967295U}) {
    CHECK(link_length(generate(seed)) == 10);
  }
}

TEST_CASE("A seed with three snapped edits fits in 32 characters") {
  Random random(4);
  for (int i = 0; i < 60; ++i) {
    Patch patch = generate(static_cast<std::uint32_t>(random.bits()));
    for (int edit = 0; edit < 3; ++edit) {
      drag_something(patch, random);
    }
    CHECK(link_length(patch) <= 32);
  }
}

TEST_CASE("Adding, removing or copying a stream leaves the others out of the link") {
  Patch patch = generate(7);
  patch.streams.insert(patch.streams.begin() + 1, patch.streams[0]);
  CHECK(link_length(patch) <= 24);
  patch = generate(7);
  patch.streams.erase(patch.streams.begin());
  CHECK(link_length(patch) <= 24);
  patch = generate(7);
  patch.scenes = {{"A", patch.streams}, {"B", patch.streams}};
  CHECK(link_length(patch) <= 40);
}

TEST_CASE("Seven LCGs fit in 110 characters, and every preset in 400") {
  CHECK(link_length(seven_lcgs()) <= 110);
  for (const Preset& preset : presets()) {
    CAPTURE(preset.name);
    const auto piece = open_text(preset.text);
    REQUIRE(piece);
    CHECK((piece->score ? link_of(*piece)->size() - 1 : link_length(piece->patch)) <= 400);
  }
}

TEST_CASE("Keyframed curves of small whole weights cost under three bits a weight") {
  Random random(9);
  Draw draw{.range = {50, 8000}, .log = true};
  for (int frame = 0; frame < 64; ++frame) {
    draw.keyframes.push_back({frame / 4.0, draw.range});
    for (int slice = 0; slice < 48; ++slice) {
      const int peak = std::max(0, 9 - std::abs(slice - 8 - frame / 2));
      draw.keyframes.back().curve.push_back(peak + random.below(2));
    }
  }
  Patch patch{.sources = {{}}, .streams = {{}}};
  patch.streams[0].lanes[LaneId::frequency] = drawn_lane(draw);
  CHECK(link_length(patch) * std::log2(62) < 3 * 64 * 48);
}

TEST_CASE("Random patches survive their links exactly") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Patch patch = test::random_patch(seed, {.extremes = seed % 2 == 1});
    const auto back = read_link(*make_link(patch));
    REQUIRE(back.error().message == "");
    REQUIRE(std::get<Patch>(*back) == patch);
  }
}

TEST_CASE("Edits that change what a part is survive against the seed") {
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    Patch patch = generate(seed);
    patch.sources[0] = {SourceKind::file, "Stimme ä.wav", "0123456789abcdef"};
    patch.envelopes[0] = {{EnvelopeKind::points}, {{0, 1}, {1, 5e-324}}};
    patch.streams[0].lanes[LaneId::duration] = fixed_lane(1.0 / 3);
    patch.streams[0].lanes[LaneId::gain] = drawn_lane({.range = {-9, 0}, .curve = {0.5, 1e15}});
    const Patch mutated = mutate(patch, 1, seed);
    const auto link = make_link(mutated);
    REQUIRE(std::get<Patch>(*read_link(*link)) == without_default_lanes(mutated));
  }
}

TEST_CASE("A chart travels as its text") {
  const std::string chart = "; Glöckchen\n(VAL 0 1 48000)\n(INS A (0 1 60 400 0 0.3))\n";
  CHECK(std::get<std::string>(*read_link(*make_chart_link(chart))) == chart);
}

TEST_CASE("Links open as chat apps, mail and trackers leave them") {
  const std::string json = write_patch(seven_lcgs());
  const std::string code = make_link(seven_lcgs())->substr(1);
  const std::string site = "https://example.org/quern/";
  std::string escaped;
  for (const char c : code) {
    escaped += {'%', "0123456789ABCDEF"[c >> 4], "0123456789ABCDEF"[c & 15]};
  }
  const std::string texts[]{
      code,
      " #" + code + "\r\n",
      site + "?utm_source=chat&fbclid=Iw_A-1#" + code,
      site + "#" + code + "?utm_source=chat",
      site + "#" + code + "&utm_medium=mail#:~:text=a",
      site + "#" + code + ".",
      "(" + site + "#" + code + "). (Nice!)",
      "<" + site + "#" + code + ">",
      "Listen to [tune #2](" + site + "#" + code + ")!",
      "_" + site + "#" + code + "_",
      site + "%23" + code,
      site + "#" + escaped,
      "https://mail.example/?url=https%253A%252F%252Fexample.org%252F%2523" + code + "&data=05",
      site + "#" + code.substr(0, 30) + "\r\n> " + code.substr(30) + " is the one",
  };
  for (const std::string& text : texts) {
    CAPTURE(text);
    CHECK(looks_like_link(text));
    CHECK(json_in(text) == json);
  }
}

TEST_CASE("File names, patches and charts that quote a link are not links") {
  const std::string link = "https://example.org/" + *make_link(generate(1));
  for (const std::string& text :
       {std::string("take#1.json"), std::string("Ambient.somg"), R"({"name":")" + link + "\"}",
        "; from " + link + "\n(VAL 0 1 8000)", "(VAL 0 1 8000) ; " + link + "\n(FIM)",
        "```\n; from " + link + "\n(VAL 0 1 8000)\n```"}) {
    CHECK_FALSE(names_a_piece(text));
  }
}

TEST_CASE("A grain list that opens with a comment is not a link") {
  CHECK_FALSE(names_a_piece("# time pitch\n0 7\n"));
  CHECK_FALSE(names_a_piece("#Bells\ntime,pitch\n0,7\n"));
  CHECK(names_a_piece("#Bells\n"));
}

TEST_CASE("A text that only starts like a chart or a patch gets that reader's error") {
  CHECK(open_text("; Pings\n(VAAL 0 1 8000)").error().message.starts_with("line 2, column 2: "));
  CHECK(open_text("/* Pings */ {}").error().message.ends_with("JSON allows no comments"));
}

TEST_CASE("A context is remembered only while one of its eight places is free") {
  links::Tallies tallies(6);
  const auto count = [&](std::uint32_t context) {
    links::Tally* tally = tallies.find(context);
    return tally != nullptr ? ++tally->all : 0;
  };
  // These all start at place 60 of 64, and go round the end.
  for (std::uint32_t i = 0; i < 8; ++i) {
    CHECK(count(60 + 64 * i) == 1);
  }
  CHECK(count(60 + 64 * 8) == 0);
  CHECK(count(60 + 64 * 7) == 2);
  CHECK(count(61) == 1);
}

TEST_CASE("A link cut at any place says so") {
  for (const Patch& patch : {generate(5), seven_lcgs()}) {
    const std::string link = *make_link(patch);
    for (std::size_t size = 1; size < link.size(); ++size) {
      REQUIRE(says("https://example.org/" + link.substr(0, size), "cut short"));
    }
  }
}

TEST_CASE("Every wrong character, and every swap of neighbours, is caught") {
  const std::string link = *make_link(seven_lcgs());
  int missed = 0;
  for (std::size_t at = 1; at < link.size(); ++at) {
    std::string slip = link;
    std::swap(slip[at], slip[at - 1]);
    missed += at > 1 && slip != link && read_link(slip) ? 1 : 0;
    for (char c = '0'; c <= 'z'; ++c) {
      slip = link;
      slip[at] = c;
      missed += slip != link && read_link(slip) ? 1 : 0;
    }
  }
  CHECK(missed == 0);
  CHECK(says(link + "x", "damaged"));
}

TEST_CASE("A link of a later version says so") {
  CHECK(says(links::write_frame({'E', {1, 2, 3}}), "newer Quern"));
}

TEST_CASE("What is too large for a link is refused both ways") {
  CHECK(says("#" + std::string(limits::link_bytes + 1, 'C'), "64 KiB"));
  Random random(1);
  Step step{.draw = Draw{.curve = std::vector<double>(limits::curve_weights)}};
  Patch patch{.sources = {{}}, .streams = {{}}};
  patch.streams[0].lanes[LaneId::pan] = Lane{{step, step}};
  for (Step& each : patch.streams[0].lanes[LaneId::pan]->steps) {
    for (double& weight : each.draw->curve) {
      weight = random.unit();
    }
  }
  CHECK(make_link(patch).error().message.find("too large for a link") != std::string::npos);
}

TEST_CASE("A patch of over a million values has no link, however well it would compress") {
  const Step step{.draw = Draw{.curve = std::vector<double>(limits::curve_weights, 1)}};
  Patch patch{.sources = {{}}, .streams = {{}}};
  for (const LaneId lane : {LaneId::pan, LaneId::gain, LaneId::pitch, LaneId::glide}) {
    patch.streams[0].lanes[lane] = Lane{std::vector<Step>(limits::steps, step)};
  }
  CHECK(make_link(patch).error().message.find("too large for a link") != std::string::npos);
}

TEST_CASE("Any body under a correct check gives an error or a valid patch") {
  Random random(6);
  int accepted = 0;
  for (int i = 0; i < 400; ++i) {
    static const links::Frame model = *links::read_frame(*make_link(seven_lcgs()));
    links::Frame frame = model;
    frame.kind = "ABCCCC"[i % 6];
    frame.body.resize(frame.kind == 'A' ? links::bare_seed_digits : frame.body.size());
    frame.body[random.below(static_cast<int>(frame.body.size()))] = random.below(links::radix);
    if (const auto content = read_link(links::write_frame(frame))) {
      ++accepted;
      REQUIRE(validate(std::get<Patch>(*content)));
    }
  }
  CHECK(accepted > 0);
}

TEST_CASE("One function opens every kind of text") {
  CHECK(open_text("seed:42")->patch == generate(42));
  CHECK(open_text(" Seed: millstone\n")->patch == generate(seed_from_text("millstone")));
  CHECK(open_text("preset:Eight speakers")->patch.speakers == 8);
  CHECK(open_text("\xef\xbb\xbf" + write_patch(seven_lcgs()))->patch == seven_lcgs());
  const auto chart = open_text("preset:lantern-canon");
  REQUIRE(chart);
  CHECK(open_text(*link_of(*chart))->score->text == chart->score->text);
  CHECK(open_text("preset:jungel").error().message.ends_with("did you mean \"jungle\"?"));
  CHECK(open_text("hello").error().message.starts_with("\"hello\" is not a patch"));
  CHECK_FALSE(open_text("seed:"));
}
