#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/dsp/random.h"
#include "engine/patch/validate.h"
#include "engine/player/fold_down.h"
#include "engine/score/chart_reader.h"
#include "tests/engine/player/booth.h"
#include "tests/support/measure.h"
#include "tests/support/random_patch.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

using Catch::Approx;

/// A 0 Hz sine at 90° is a constant, so each grain shows its exact first frame.
Piece clicks() {
  return piece_of(R"({"quern": 1, "tempo": 300, "speakers": 1, "master": {"limiter": false},
    "sources": [{"wave": "sine"}], "envelopes": ["rectangle"],
    "streams": [{"trigger": "ticks",
                 "lanes": {"ticks": 7, "duration": 1, "frequency": 0, "phase": 90}}]})");
}

Piece instrument() {
  Piece piece = piece_of(R"({"quern": 1, "speakers": 1, "master": {"limiter": false},
    "sources": [{"wave": "sine"}],
    "streams": [{"lanes": {"density": 20, "duration": 100, "frequency": 400, "gain": -12}}]})");
  piece.patch.streams[0].notes = Notes{.attack_ms = 1, .sustain = 1, .release_ms = 20};
  return piece;
}

/// Two grains of a constant, at 0 and 0.1 s, in a chart of 0.2 s.
Piece short_chart() {
  return *piece_from_chart(
      "(VAL 0 0.2 48000) (FRM 1 0 1 720) (INS a (0 1 1 1 90 0))"
      "(EXE 0 0.2) (a 0 0.05 1 16384) (a 0.1 0.05 1 8192) (STP) (FIM)");
}

TEST_CASE("a scene change lands on the exact tick") {
  for (const auto& [when, seconds] : {std::pair(When::beat, 0.4), std::pair(When::bar, 0.8)}) {
    Booth booth;
    Piece piece = clicks();
    booth.client.load(piece, Sources{});
    booth.client.play();
    const Audio before = booth.run(0.25);
    piece.patch.streams[0].lanes[LaneId::phase] = fixed_lane(-90);
    booth.client.edit(piece, Sources{}, when);
    const Audio waiting = booth.run(0.05);
    CHECK(booth.client.meters().edit_waiting == 1);
    piece.patch.streams[0].lanes[LaneId::gain] = fixed_lane(-20);
    booth.client.edit(piece, Sources{});  // It joins the one that waits.

    const std::vector<float> after = booth.run(0.6).channels[0];
    const auto changed = std::find_if(after.begin(), after.end(), [](float x) { return x < 0; });
    REQUIRE(changed != after.end());
    CHECK(*changed == Approx(-0.1));
    CHECK(before.frames() + waiting.frames() + (changed - after.begin()) ==
          std::lround(seconds * rate) + static_cast<std::size_t>(Engine::latency_frames));
    CHECK(booth.client.meters().edit_waiting == 0);
  }
}

TEST_CASE("stop leaves silence without a click, reverb and long grains included") {
  Booth booth;
  booth.client.load(piece_of(R"({"quern": 1, "master": {"reverb": {"mix": 0.5, "decay": 20}},
    "sources": [{"wave": "sine"}],
    "streams": [{"lanes": {"density": 0.1, "duration": 1000, "frequency": 100}}]})"),
                    Sources{});
  booth.client.play();
  CHECK(peak(booth.run(0.5).channels[0]) > 0.2);
  booth.client.stop();
  const Audio out = booth.run(0.3);
  CHECK(largest_step(out.channels[0]) < 0.02);
  CHECK(peak(during(out, 0.012, 0.3)) == 0);
  CHECK_FALSE(booth.client.playing());
  CHECK(booth.client.meters().position == 0);
}

TEST_CASE("notes sound while stopped, and panic ends one whose note-off was lost") {
  Booth booth;
  booth.client.load(instrument(), Sources{});
  CHECK(peak(booth.run(0.1).channels[0]) == 0);
  booth.client.midi({MidiKind::controller, 1, sustain_controller, 1});
  booth.client.midi({MidiKind::note_on, 1, 72, 1});
  CHECK(amplitude_at(during(booth.run(0.3), 0.1, 0.3), 800, rate) == Approx(0.251).margin(0.005));
  CHECK(booth.client.meters().notes == 1);
  booth.client.panic();
  CHECK(peak(during(booth.run(0.3), 0.012, 0.3)) == 0);

  // The pedal is up again, so a note-off is enough.
  booth.client.midi({MidiKind::note_on, 1, 60, 1});
  CHECK(peak(booth.run(0.1).channels[0]) > 0.2);
  booth.client.midi({MidiKind::controller, 1, all_notes_off_controller});
  CHECK(peak(during(booth.run(0.3), 0.2, 0.3)) == 0);
}

TEST_CASE("a MIDI file's notes start on their frame, and its controllers edit the patch") {
  Piece piece = clicks();
  piece.patch.streams[0].notes = Notes{.attack_ms = 0, .sustain = 1};
  piece.patch.midi = {{.controller = 7, .target = "master/gain", .range = {-40, 0}}};
  piece.patch.scenes = {{"first", piece.patch.streams}};
  piece.patch.scenes[0].streams[0].lanes[LaneId::phase] = fixed_lane(-90);
  const std::vector<MidiEvent> midi{{0.0125, {MidiKind::note_on, 1, 60, 1}},
                                    {0.2, {MidiKind::controller, 1, 7, 0.5}},
                                    {0.5, {MidiKind::program, 1, 0}}};
  const Audio out = render_audio(piece, {}, 0.7, {.midi = midi});
  CHECK(first_sound(out.channels[0]) == 600);
  CHECK(peak(during(out, 0.1, 0.2)) == Approx(1));
  CHECK(peak(during(out, 0.4, 0.5)) == Approx(0.1).margin(1e-4));
  const auto recalled = during(out, 0.55, 0.7);
  CHECK(*std::min_element(recalled.begin(), recalled.end()) == Approx(-0.1));

  std::vector<double> times;
  const auto note_time = [&](const Grain& grain) { return times.push_back(grain.time), true; };
  list_grains(piece, {}, 0.1, note_time, {.midi = midi});
  REQUIRE(times.size() == 2);
  CHECK(times[1] == Approx(0.0125 + 7 * 0.00625));
}

TEST_CASE("an injected grain sounds while stopped, after its delay") {
  Booth booth;
  booth.client.load(clicks(), Sources{});
  Grain grain = default_grain();
  grain.time = 0.01;
  grain[LaneId::gain] = -20;
  booth.client.inject(grain, lane_bit(LaneId::gain));
  const Audio out = booth.run(0.2);
  CHECK(first_sound(out.channels[0]) == 480 + Engine::latency_frames);
  CHECK(peak(out.channels[0]) == Approx(0.1));
  CHECK(booth.client.meters().started == 1);
}

TEST_CASE("seeking gives the sound of playing from the start") {
  const Piece piece = piece_of(R"({"quern": 1, "master": {"limiter": false},
    "sources": [{"wave": "sine"}],
    "streams": [{"trigger": "poisson", "lanes": {"density": 80, "pitch": {"range": [0, 12]}}}]})");
  Booth booth;
  booth.client.load(piece, Sources{});
  booth.client.seek(0.75);
  booth.client.play();
  const Audio out = booth.run(0.25);
  const Audio whole = render_audio(piece, {}, 1);
  constexpr double latency = Engine::latency_frames / rate;
  CHECK(error_db(during(out, 0.02 + latency, 0.2 + latency), during(whole, 0.77, 0.95)) < -80);
}

TEST_CASE("a chart ends by itself, or loops to the frame") {
  Booth booth;
  booth.client.load(short_chart(), Sources{});
  booth.client.play();
  booth.run(0.15);
  CHECK(booth.client.playing());
  booth.run(0.1);
  CHECK_FALSE(booth.client.playing());

  booth.client.loop(0.05, 0.15);
  booth.client.play();
  const Audio out = booth.run(0.5);
  for (const std::size_t pass : {1, 2, 3, 4}) {
    const auto around = std::span(out.channels[0]).subspan(pass * 4800 - 1000, 2000);
    CHECK(first_sound(around) == 1000 + Engine::latency_frames);
    CHECK(peak(around) == Approx(0.25).margin(0.001));
  }
  CHECK(booth.client.playing());
}

TEST_CASE("a chart that is edited while it plays keeps its place") {
  Booth booth;
  booth.client.load(short_chart(), Sources{});
  booth.client.play();
  const std::size_t played = booth.run(0.05).frames();
  booth.client.edit(short_chart(), Sources{});
  CHECK(played + first_sound(booth.run(0.1).channels[0]) == 4800 + Engine::latency_frames);
}

TEST_CASE("a ring folds down to stereo by where each speaker stands") {
  const auto gains_of = [](std::size_t speaker, std::size_t speakers, std::size_t outputs) {
    std::vector<Track> in(speakers);
    std::vector<Track> out(outputs);
    in[speaker].fill(1);
    FoldDown().process(in, out);
    return std::pair(out.front()[0], out.back()[0]);
  };
  CHECK(gains_of(0, 4, 2).first == Approx(std::sqrt(0.5)));
  CHECK(gains_of(1, 4, 2) == std::pair(0.0F, 1.0F));
  CHECK(gains_of(3, 4, 2) == std::pair(1.0F, 0.0F));
  CHECK(gains_of(3, 4, 4) == std::pair(0.0F, 1.0F));
  CHECK(gains_of(0, 2, 6) == std::pair(1.0F, 0.0F));
  CHECK(gains_of(7, 8, 4).second == Approx(std::sqrt(0.5)));
  CHECK(gains_of(1, 2, 1).first == Approx(std::sqrt(0.5)));
}

void give_random_command(Client& client, Random& random, const Piece& piece,
                         const Sources& sources) {
  const std::array<double, 6> wild{NAN, INFINITY, -1e300, 0, 0.3, random.between(-2, 2)};
  const auto any = [&] { return wild[random.below(wild.size())]; };
  Grain grain{any(), static_cast<std::uint8_t>(random.below(3))};
  std::generate(grain.values.items.begin(), grain.values.items.end(), any);
  switch (random.below(10)) {
    case 0:
      return client.load(piece, sources);
    case 1:
      return client.seek(std::min(any(), 2.0));
    case 2:
      return client.loop(std::min(any(), 2.0), any());
    case 3:
      return client.midi(
          {static_cast<MidiKind>(random.below(5)), random.below(17), random.below(128), any()});
    case 4:
      return client.inject(grain, random.bits());
    case 5:
      return client.audition(random.below(6));
    case 6:
      client.freeze(random.chance(0.5));
      return client.fetch_live_buffer(random.below(5));
    case 7:
      client.stop();
      return client.play();
    default:
      return client.edit(piece, sources, static_cast<When>(random.below(3)));
  }
}

TEST_CASE("random patches, commands and input never send NaN or past full scale to a device") {
  Random random(1);
  Booth booth(Engine::Output::device, 2, 24 << 20);
  booth.input = sine(300, rate, 48000, 3);
  booth.input[5000] = NAN;
  booth.input[9000] = INFINITY;
  const Sources sources(4, share(prepare_recording({44100, {sine(500, 44100, 3000)}})));
  double loudest = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Piece piece{random_patch(seed, {.extremes = seed % 2 == 0})};
    piece.patch.master.gain = seed % 3 == 0 ? 12 : 0;
    piece.patch.master.max_grains = 64;
    REQUIRE(validate(piece.patch));
    booth.client.edit(piece, sources);
    booth.client.play();
    for (int command = 0; command < 3; ++command) {
      give_random_command(booth.client, random, piece, sources);
      const Audio out = booth.run(0.02);
      const double most = std::max(peak(out.channels[0]), peak(out.channels[1]));
      INFO("seed " << seed);
      CHECK((peak(out.channels[0]) <= 1 && peak(out.channels[1]) <= 1));
      loudest = std::max(loudest, most);
    }
  }
  CHECK(loudest > 0.9);
  CHECK(booth.client.take_warnings() == Warnings{});
}

}  // namespace
}  // namespace quern::test
