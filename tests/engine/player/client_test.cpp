#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <numbers>

#include "engine/player/protocol.h"
#include "tests/engine/player/booth.h"
#include "tests/support/measure.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

using Catch::Approx;

/// Hann grains that overlap by half and keep their phase: a steady 400 Hz at 0.5.
Piece steady_tone() {
  return piece_of(R"({"quern": 1, "speakers": 1, "master": {"limiter": false},
    "sources": [{"wave": "sine"}],
    "streams": [{"lanes": {"density": 20, "duration": 100, "frequency": 400, "gain": -6.0206}}]})");
}

/// Plays a recording through, as it is.
Piece playback() {
  return piece_of(R"({"quern": 1, "speakers": 1, "master": {"limiter": false},
    "sources": [{"file": "a.wav"}], "streams": [{"scan": 1}]})");
}

SharedSource recorded_sine(double hz, int frames) {
  return share(prepare_recording({rate, {sine(hz, rate, frames, 0.5)}}));
}

/// Counts what passes, and passes at most `most` bytes in each call.
struct NarrowConnection : Connection {
  NarrowConnection(Connection& wide, std::size_t most_bytes) : inner(wide), most(most_bytes) {}

  std::size_t send(std::span<const std::byte> bytes) override {
    const std::size_t count = inner.send(bytes.first(std::min(bytes.size(), most)));
    sent += count;
    return count;
  }
  std::size_t receive(std::span<std::byte> room) override {
    return inner.receive(room.first(std::min(room.size(), most)));
  }

  Connection& inner;
  std::size_t most;
  std::size_t sent = 0;
};

TEST_CASE("calls made before there is an engine take effect once there is one") {
  Client client;
  client.load(steady_tone(), Sources{});
  client.play();
  CHECK(client.playing());
  for (int engines = 0; engines < 2; ++engines) {
    Engine engine(rate);
    client.connect(rate);
    client.exchange(engine.connection());
    Audio out = silence(2, 9600);
    engine.process({}, pointers(out), out.frames());
    client.exchange(engine.connection());
    CHECK(peak(out.channels[1]) == Approx(0.5 * std::sqrt(0.5)).margin(0.01));
    CHECK(client.meters().position == Approx(0.2 * (engines + 1)).margin(0.03));
    CHECK(client.playing());
  }
}

TEST_CASE("commands and reports may be cut anywhere") {
  Booth booth;
  booth.exchanging = false;
  NarrowConnection narrow(booth.engine.connection(), 13);
  booth.client.load(playback(), {recorded_sine(400, 4800)});
  booth.client.play();
  for (int calls = 0; booth.client.busy(); ++calls) {
    booth.client.exchange(narrow);
    if (calls % 100 == 0) {
      booth.engine.obey_all();
    }
  }
  const Audio out = booth.run(0.3);
  booth.client.exchange(narrow);
  CHECK(amplitude_at(during(out, 0.1, 0.3), 400, rate) == Approx(0.5).margin(0.005));
  CHECK(booth.client.meters().started == 6);
}

TEST_CASE("an edit sends no sound again, and only the last of many edits is sent") {
  Booth booth;
  NarrowConnection counter(booth.engine.connection(), 1 << 30);
  Piece piece = playback();
  const Sources sources{recorded_sine(400, 48000)};
  booth.client.load(piece, sources);
  booth.client.exchange(counter);
  CHECK(std::exchange(counter.sent, 0) > 48000 * sizeof(float));
  for (int edit = 0; edit < 100; ++edit) {
    piece.patch.streams[0].level = -edit * 0.1;
    booth.client.edit(piece, sources);
  }
  booth.client.exchange(counter);
  CHECK(counter.sent < 20'000);
}

TEST_CASE("a change of gain neither clicks nor restarts") {
  Booth booth;
  Piece piece = steady_tone();
  booth.client.load(piece, Sources{});
  booth.client.play();
  booth.run(0.2);
  piece.patch.master.gain = -20;
  booth.client.edit(piece, Sources{});
  const Audio out = booth.run(0.4);
  CHECK(largest_step(out.channels[0]) < 1.05 * 0.5 * 2 * std::numbers::pi * 400 / rate);
  CHECK(peak(during(out, 0.2, 0.4)) == Approx(0.05).margin(0.0005));
  CHECK(booth.client.meters().position == Approx(0.6).margin(0.02));
}

TEST_CASE("a replaced sound stays whole while grains read it, and its memory is then used again") {
  Booth booth(Engine::Output::file, 1, 1 << 20);
  Piece piece = playback();
  piece.patch.envelopes[0].shape.kind = EnvelopeKind::rectangle;
  piece.patch.streams[0].lanes[LaneId::density] = fixed_lane(0.01);
  piece.patch.streams[0].lanes[LaneId::duration] = fixed_lane(2000);
  booth.client.load(piece, {recorded_sine(400, 12000)});
  booth.client.play();
  booth.run(0.01);
  // Together these are several times the arena.
  for (int sound = 0; sound < 30; ++sound) {
    booth.client.edit(piece, {recorded_sine(3000, 12000)});
    const Audio out = booth.run(0.05);
    CHECK(amplitude_at(out.channels[0], 400, rate) == Approx(0.5).margin(0.005));
    CHECK(amplitude_at(out.channels[0], 3000, rate) < 1e-4);
  }
  CHECK(booth.client.take_warnings().empty());
}

TEST_CASE("a sound with no room is silent and reported, and the rest plays on") {
  Booth booth(Engine::Output::file, 1, 1 << 18);
  Piece piece = steady_tone();
  piece.patch.sources.push_back({.kind = SourceKind::file, .name = "long.wav"});
  const Sources sources{nullptr, recorded_sine(3000, 96000)};
  booth.client.load(piece, sources);
  booth.client.play();
  booth.run(0.2);
  CHECK(booth.client.take_warnings().size() == 1);
  piece.patch.streams[0].lanes[LaneId::frequency] = fixed_lane(800);
  booth.client.edit(piece, sources);
  CHECK(amplitude_at(during(booth.run(0.3), 0.2, 0.3), 800, rate) == Approx(0.5).margin(0.005));
  CHECK(booth.client.take_warnings().empty());
}

#ifndef __EMSCRIPTEN__
TEST_CASE("a long sound arrives over many quanta, while its piece plays and takes edits") {
  const SourceShape shape{SourceForm::recording, 1, 10'000'000, rate};
  std::size_t floats_read = 0;
  const auto feed = std::make_shared<const SourceFeed>(
      SourceFeed{shape, [&](std::size_t, std::span<float> floats) {
                   std::fill(floats.begin(), floats.end(), 0.25F);
                   floats_read += floats.size();
                 }});
  Booth booth(Engine::Output::file, 1, 128 << 20);
  Piece piece = steady_tone();
  piece.patch.sources.push_back({.kind = SourceKind::file, .name = "long.wav"});
  piece.patch.streams.emplace_back().lanes[LaneId::source] = fixed_lane(1);
  booth.client.load(piece, SourceFeeds{nullptr, feed});
  booth.client.play();
  booth.run(0.02);
  piece.patch.streams[0].lanes[LaneId::frequency] = fixed_lane(800);
  booth.client.edit(piece, SourceFeeds{nullptr, feed});
  const Audio meanwhile = booth.run(0.4);
  CHECK(booth.client.busy());
  CHECK(amplitude_at(during(meanwhile, 0.3, 0.4), 800, rate) == Approx(0.5).margin(0.005));
  CHECK(amplitude_at(during(meanwhile, 0.3, 0.4), 0, rate) < 1e-3);

  while (booth.client.busy()) {
    booth.run(0.02);
  }
  CHECK(floats_read == block_size(shape));
  CHECK(amplitude_at(during(booth.run(0.3), 0.2, 0.3), 0, rate) == Approx(0.25).margin(0.005));
}
#endif

TEST_CASE("an engine under load takes a sound more slowly") {
  const auto quanta_until_sound = [](double load) {
    Booth booth;
    booth.engine.note_time_spent(100 * load, 100 * 48000);
    booth.client.load(playback(), {recorded_sine(400, 120000)});
    booth.client.play();
    return first_sound(booth.run(0.1).channels[0]) / quantum_frames;
  };
  // The block is just under 1 MiB.
  CHECK(quanta_until_sound(0.1) <= 5);
  CHECK(quanta_until_sound(0.6) >= 14);
}

TEST_CASE("meters tell the level, the grains and the steps") {
  Booth booth;
  Piece piece = steady_tone();
  piece.patch.streams[0].lanes[LaneId::pan] = Lane{.steps = {{0}, {0.1}, {0.2}, {0.3}}};
  booth.input = sine(100, rate, 48000, 0.25);
  booth.client.load(piece, Sources{});
  booth.client.play();
  booth.run(0.33);
  for (int call = 0; call < 100; ++call) {
    booth.engine.note_time_spent(0.025, 4800);
  }
  booth.engine.note_underrun();
  booth.run(0.01);

  const Meters& meters = booth.client.meters();
  CHECK(meters.peak[0] == Approx(0.5).margin(0.01));
  CHECK(meters.input_peak[1] == Approx(0.25).margin(0.01));
  CHECK(meters.started == 7);
  CHECK(meters.grains == 2);
  CHECK(meters.load == Approx(0.25).margin(0.001));
  CHECK(meters.underruns == 1);

  const std::vector<GrainEvent> grains = booth.client.take_grains();
  REQUIRE(grains.size() == 7);
  CHECK(grains[6].clock == Approx(0.3 + Engine::latency_frames / rate));
  CHECK(grains[6].grain[LaneId::pan] == Approx(0.2));
  CHECK(grains[6].steps[LaneId::pan] == 2);
}

TEST_CASE("a dense stream reports a fair sample, and a sparse one beside it every grain") {
  Booth booth;
  booth.client.load(piece_of(R"({"quern": 1, "sources": [{"wave": "sine"}], "streams": [
    {"max_grains": 64, "lanes": {"density": 24000, "duration": 0.5, "pan": {"steps": [-1, 1]}}},
    {"lanes": {"density": 10}}]})"),
                    Sources{});
  booth.client.play();
  booth.run(0.15);
  booth.client.take_grains();
  booth.run(1);
  double weight = 0;
  double pan = 0;
  int sparse = 0;
  const std::vector<GrainEvent> grains = booth.client.take_grains();
  for (const GrainEvent& event : grains) {
    weight += event.grain.stream == 0 ? event.weight : 0;
    pan += event.grain[LaneId::pan];
    sparse += event.grain.stream;
  }
  CHECK(grains.size() < 1000);
  CHECK(weight == Approx(24000).epsilon(0.15));
  CHECK(std::abs(pan) < 4 * std::sqrt(grains.size()));
  CHECK(sparse == 10);
}

TEST_CASE("a client that stops reading loses pictures long before it loses recorded sound") {
  Booth booth;
  Piece piece = steady_tone();
  piece.patch.speakers = 16;
  booth.client.load(piece, Sources{});
  booth.client.start_recording();
  booth.client.play();
  booth.run(0.1);
  booth.exchanging = false;
  booth.run(2);
  booth.exchange();
  CHECK(booth.client.frames_lost() == 0);
  CHECK(booth.client.meters().clock < 1);

  booth.run(3);
  booth.exchanging = true;
  booth.client.stop_recording();
  booth.run(0.01);
  CHECK(booth.client.frames_lost() > 0);
  CHECK(booth.client.take_recorded().seconds() == Approx(5.1).margin(0.01));
}

TEST_CASE("an audition plays a recording once, as it is") {
  Booth booth;
  booth.client.load(playback(), {recorded_sine(333, 60000)});
  booth.client.audition(0);
  booth.deliver();
  const Audio out = booth.run(1.4);
  const auto heard = std::span(out.channels[0]).subspan(Engine::latency_frames);
  CHECK(largest_difference(heard.first(60000), sine(333, rate, 60000, 0.5)) < 1e-4);
  CHECK(peak(heard.subspan(60001)) == 0);
  CHECK(booth.client.meters().auditioning == 0);
}

TEST_CASE("a bad command is reported and changes nothing") {
  Booth booth;
  booth.client.load(steady_tone(), Sources{});
  booth.client.play();
  booth.run(0.1);
  std::vector<std::byte> command;
  const std::vector<std::byte> junk(256, std::byte{0xff});
  SECTION("a write over what is playing") { protocol::append(command, protocol::Write{0}, junk); }
  SECTION("a bind of nothing") { protocol::append(command, protocol::Bind{}); }
  SECTION("a bind of another version") { protocol::append(command, protocol::Bind{.version = 0}); }
  SECTION("a report") { protocol::append(command, protocol::Status{}); }
  SECTION("too long") { protocol::append(command, protocol::Write{}, std::vector<std::byte>(1e5)); }
  REQUIRE(booth.engine.connection().send(command) == command.size());
  CHECK(amplitude_at(booth.run(0.2).channels[0], 400, rate) == Approx(0.5).margin(0.005));
  CHECK(booth.client.take_warnings().size() == 1);
  booth.client.stop();
  CHECK(peak(during(booth.run(0.1), 0.05, 0.1)) == 0);
}

}  // namespace
}  // namespace quern::test
