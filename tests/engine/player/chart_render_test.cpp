// Renders charts, and compares them with a plain model of the SOM-G language that shares no code
// with the engine.
#include <algorithm>
#include <array>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <string>
#include <vector>

#include "engine/player/offline.h"
#include "engine/score/chart_export.h"
#include "engine/score/chart_reader.h"
#include "engine/score/examples.h"
#include "engine/score/grain_list.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

constexpr double pi = std::numbers::pi;
using Row = std::vector<double>;

std::string words(const Row& numbers) {
  std::string text;
  for (const double number : numbers) {
    std::array<char, 32> digits{};
    std::snprintf(digits.data(), digits.size(), " %.17g", number);
    text += digits.data();
  }
  return text;
}

struct Model {
  struct Block {
    double ta, tb;
    std::vector<Row> notes;  // instrument, start, duration, hertz, amplitude
  };

  double t1 = 0, t2 = 1, rate = 16000, t = 1, tr = 1, n = 1;
  Row frm;
  Row esp;
  std::vector<std::vector<Row>> instruments;  // td, fb, I, d, fi, o
  std::vector<Block> blocks;

  [[nodiscard]] std::string text() const {
    std::string all = "(VAL" + words({t1, t2, rate, t, tr, n}) + ")";
    all += frm.empty() ? "" : "(FRM" + words(frm) + ")";
    all += esp.empty() ? "" : "(ESP" + words(esp) + ")";
    for (std::size_t i = 0; i < instruments.size(); ++i) {
      all += "(INS I" + std::to_string(i);
      for (const Row& grain : instruments[i]) {
        all += "(" + words(grain) + ")";
      }
      all += ")";
    }
    for (const Block& block : blocks) {
      all += "(EXE" + words({block.ta, block.tb}) + ")";
      for (const Row& note : block.notes) {
        all += "(I" + words(note).substr(1) + ")";
      }
      all += "(STP)";
    }
    return all + "(FIM)";
  }

  [[nodiscard]] double envelope(double u) const {
    if (frm.empty()) {
      return 0.5 - 0.5 * std::cos(2 * pi * u);
    }
    double top = 0;
    double y = 0;
    for (std::size_t i = 0; i < frm.size(); i += 2) {
      top = std::max(top, std::abs(frm[i]));
      if (i > 0 && u * 720 >= frm[i - 1] && u * 720 < frm[i + 1]) {
        y = frm[i - 2] + (frm[i] - frm[i - 2]) * (u * 720 - frm[i - 1]) / (frm[i + 1] - frm[i - 1]);
      }
    }
    return y / top;
  }

  [[nodiscard]] double wave(double angle, double hz) const {
    double sum = esp.empty() ? std::sin(angle) : 0;
    for (std::size_t i = 0; i < esp.size(); i += 2) {
      sum += esp[i] * hz < rate / 2 ? esp[i + 1] * std::sin(esp[i] * angle) : 0;
    }
    return sum;
  }

  void add_grain(std::array<Row, 2>& out, double onset, const Row& grain, double hz,
                 double amplitude) const {
    const double length = grain[3] / 1000;
    for (double frame = std::max(0.0, std::ceil(onset * rate)); frame / rate < onset + length;
         ++frame) {
      const double time = frame / rate - onset;
      const double sample =
          amplitude * envelope(time / length) * wave(2 * pi * hz * time + grain[4] * pi / 180, hz);
      const auto index = static_cast<std::size_t>(frame);
      for (Row& channel : out) {
        channel.resize(std::max(channel.size(), index + 1));
      }
      out[0][index] += sample * std::cos(grain[5] * pi / 2);
      out[1][index] += sample * std::sin(grain[5] * pi / 2);
    }
  }

  [[nodiscard]] std::array<Row, 2> render() const {
    double top = 0;
    for (int i = 0; i < 20000; ++i) {
      top = std::max(top, std::abs(wave(pi * i / 20000, 0)));
    }
    std::array<Row, 2> out;
    double origin = 0;
    for (const Block& block : blocks) {
      const double from = std::max(t1, block.ta);
      const double to = std::min(t2, block.tb);
      for (const Row& note : block.notes) {
        double wait = 0;
        for (const Row& grain : instruments[static_cast<std::size_t>(note[0])]) {
          wait += grain[0] / 1000;
          if (note[1] >= from && note[1] <= to && wait < note[2] * t) {
            add_grain(out, origin + (note[1] - from) * t + wait, grain, grain[1] * note[3] * tr,
                      grain[2] * note[4] * n / 32768 / top);
          }
        }
      }
      origin += std::max(0.0, to - from) * t;
    }
    for (Row& channel : out) {
      channel.resize(std::max(channel.size(), static_cast<std::size_t>(std::round(origin * rate))));
    }
    return out;
  }
};

/// Stacked grains, a note that is too short, notes outside each window, and three blocks.
Model busy_model() {
  return {.t1 = 0.05,
          .t2 = 0.4,
          .instruments = {{{0, 1, 60, 80, 0, 0.3},
                           {0, 2.76, 25, 55.5, 90, 0.7},
                           {31.7, 5.4, 10, 20, -33, 1}},
                          {{3.3, 0.5, 90, 140, 410, 0}, {12, 1.5, -40, 2.5, 45, 0.5}}},
          .blocks = {
              {0,
               0.2,
               {{0, 0.01, 1, 300, 90},
                {0, 0.05, 1, 441, 100},
                {1, 0.1, 1, 523, 80},
                {0, 0.2, 0.01, 660, 70},
                {1, 0.21, 1, 200, 90}}},
              {0.5, 0.6, {{0, 0.55, 1, 300, 90}}},
              {0.3, 0.9, {{1, 0.39, 1, 777, 60}, {0, 0.3123, 1, 111, 95}, {0, 0.5, 1, 300, 90}}}}};
}

Audio render(const Result<Piece>& piece, double seconds = 0, double rate = 0) {
  INFO(piece.error().message);
  REQUIRE(static_cast<bool>(piece));
  return render_audio(*piece, {}, seconds > 0 ? seconds : piece->score->seconds,
                      {.rate = rate > 0 ? rate : piece->score->rate});
}

void check_against(const Model& model) {
  const Audio audio = render(piece_from_chart(model.text()));
  const std::array<Row, 2> expected = model.render();
  REQUIRE(audio.channels.size() == 2);
  REQUIRE(std::abs(static_cast<double>(audio.frames()) - static_cast<double>(expected[0].size())) <=
          1);
  for (const std::size_t side : {0, 1}) {
    std::vector<float> reference(expected[side].begin(), expected[side].end());
    reference.resize(audio.frames());
    CHECK(peak(reference) > 0.01);
    CHECK(error_db(audio.channels[side], reference) < -80);
  }
}

Patch cloud() {
  Patch patch{.master = {.gain = -3, .limiter = false}, .sources = {Source{}}};
  Stream stream{.trigger = Trigger::poisson, .level = -12};
  stream.lanes[LaneId::density] = fixed_lane(150);
  stream.lanes[LaneId::duration] = fixed_lane(30);
  stream.lanes[LaneId::frequency] = drawn_lane({.range = {100, 2000}});
  stream.lanes[LaneId::pitch] = drawn_lane({.range = {-5, 5}});
  stream.lanes[LaneId::phase] = drawn_lane({.range = {0, 360}});
  stream.lanes[LaneId::delay] = drawn_lane({.range = {0, 20}});
  stream.lanes[LaneId::pan] = drawn_lane({.range = {-1, 1}});
  stream.lanes[LaneId::distance] = drawn_lane({.range = {0, 1}});
  stream.lanes[LaneId::reverse] = Lane{.steps = {{0}, {0}, {1}}};
  patch.streams = {stream, stream};
  return patch;
}

void check_alike(const Result<Piece>& copy, const Patch& patch) {
  const Audio expected = render(Piece{patch}, 0.2, 24000);
  const Audio audio = render(copy, 0.2, 24000);
  for (const std::size_t side : {0, 1}) {
    CHECK(peak(expected.channels[side]) > 0.01);
    CHECK(error_db(audio.channels[side], expected.channels[side]) < -80);
  }
}

void check_export(const Patch& patch) {
  const Result<std::string> text = chart_from_piece({patch}, 0.2, 24000);
  INFO(text.error().message);
  REQUIRE(static_cast<bool>(text));
  check_alike(piece_from_chart(*text), patch);
}

TEST_CASE("a chart renders within -80 dB of a plain model of the language") {
  Model model = busy_model();
  SECTION("Hann sine grains") {}
  SECTION("FRM") { model.frm = {0, 0, 80, 20, -30, 200, 10, 500, 0, 720}; }
  SECTION("ESP, with harmonics past Nyquist") {
    model.esp = {1, 100, 2, -40, 3, 25, 7, 30, 12, 10};
  }
  SECTION("T, Tr and N") {
    model.t = 1.7;
    model.tr = 0.81;
    model.n = 2.5;
  }
  SECTION("all of them at 44100 Hz") {
    model.rate = 44100;
    model.t = 0.6;
    model.tr = 1.5;
    model.n = -0.5;
    model.frm = {0, 0, 3, 100, 0, 720};
    model.esp = {2, 1, 5, 0.5};
  }
  check_against(model);
}

TEST_CASE("a patch's chart renders as the patch does") {
  Patch patch = cloud();
  SECTION("with each envelope") {
    for (int kind = 0; kind <= static_cast<int>(EnvelopeKind::points); ++kind) {
      INFO("envelope " << kind);
      patch.envelopes[0].shape.kind = static_cast<EnvelopeKind>(kind);
      if (patch.envelopes[0].shape.kind == EnvelopeKind::points) {
        patch.envelopes[0].points = {{0, 0}, {0.1, 0.5}, {0.6, -0.25}, {1, 0}};
      }
      check_export(patch);
    }
  }
  SECTION("with each classic wave, at many frequencies and at one") {
    for (const Wave wave : {Wave::saw, Wave::square, Wave::triangle, Wave::impulse}) {
      INFO("wave " << static_cast<int>(wave));
      patch.sources[0].wave = wave;
      check_export(patch);
      Patch steady = patch;
      for (Stream& stream : steady.streams) {
        stream.lanes[LaneId::frequency] = stream.lanes[LaneId::pitch] = std::nullopt;
      }
      check_export(steady);
    }
  }
  SECTION("with harmonics, stretched, under a flipped envelope") {
    patch.sources[0] = {.wave = Wave::harmonics, .harmonics = {1, 0.5, 0, -0.3, 0, 0, 0.2}};
    patch.envelopes[0].shape.kind = EnvelopeKind::expodec;
    for (Stream& stream : patch.streams) {
      stream.lanes[LaneId::envelope_reverse] = fixed_lane(1);
      stream.lanes[LaneId::stretch] = drawn_lane({.range = {0.5, 2}});
    }
    check_export(patch);
  }
}

TEST_CASE("a patch's grain list renders as the patch does") {
  Patch patch = cloud();
  patch.sources[0].wave = Wave::saw;
  patch.streams[1].modulation = Modulation::am;
  patch.streams[1].lanes[LaneId::mod_amount] = fixed_lane(0.5);
  patch.streams[1].lanes[LaneId::mod_hz] = fixed_lane(70);
  patch.streams[1].lanes[LaneId::lowpass] = fixed_lane(1500);
  std::string csv = grain_list_header();
  list_grains({patch}, {}, 0.2, [&](const Grain& grain) {
    append_grain_row(csv, grain);
    return true;
  });
  check_alike(piece_from_grain_list(csv, patch), patch);
}

TEST_CASE("the example charts are well heard and never clip") {
  for (const ExampleChart& example : example_charts()) {
    INFO(example.title);
    const Audio audio = render(piece_from_chart(example.text), 0, 16000);
    for (const auto& channel : audio.channels) {
      CHECK(peak(channel) < 0.9);
      CHECK(decibels(rms(channel)) > -32);
    }
  }
}

}  // namespace
}  // namespace quern::test
