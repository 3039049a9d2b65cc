#include <array>
#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "engine/audio_file/decode.h"
#include "engine/player/offline.h"
#include "tests/app/support/studio_rig.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

constexpr double rate = FakePlatform::rate;

constexpr const char* choir_patch =
    R"({"quern": 1, "sources": [{"factory": "ambi_choir"}], "streams": [{"scan": 1}]})";

/// Overlapping grains in phase: a steady 440 Hz.
constexpr const char* tone_patch = R"({"quern": 1, "name": "Tone", "sources": [{"wave": "sine"}],
  "streams": [{"lanes": {"density": 20, "duration": 100, "gain": -12}}]})";

void play(StudioRig& rig) {
  rig.studio.transport().play();
  rig.settle();
  REQUIRE(rig.studio.transport().playing());
}

void send(StudioRig& rig, std::array<std::uint8_t, 3> bytes) { rig.platform.send_midi(bytes); }

Audio saved_audio(const StudioRig& rig, const std::string& name) {
  REQUIRE(rig.platform.saved_files.contains(name));
  Warnings warnings;
  auto audio = decode_sound(rig.platform.saved_files.at(name), warnings);
  REQUIRE(audio);
  CHECK(warnings.empty());
  return *std::move(audio);
}

}  // namespace

TEST_CASE("grains show before Play, and then come from the engine") {
  StudioRig rig(tone_patch);
  GrainFeed& feed = rig.studio.grains();
  REQUIRE(feed.previewing());
  CHECK(feed.events().size() == 20 * 4);

  play(rig);
  rig.run(1);
  CHECK_FALSE(feed.previewing());
  CHECK(feed.received() >= 20);
  CHECK(feed.now() == Catch::Approx(rig.studio.transport().meters().clock).margin(0.1));

  rig.studio.transport().stop();
  rig.run(4);
  CHECK(feed.previewing());
  CHECK(peak(rig.listen(0.1)) < 1e-6);
  const auto changes = rig.studio.changes();
  rig.run(1);
  CHECK(rig.studio.changes() == changes);
}

TEST_CASE("an edit changes the sound without restarting it") {
  StudioRig rig(tone_patch);
  play(rig);
  rig.run(0.5);
  REQUIRE(rig.studio.document().set("streams/0/lanes/frequency", 1000));
  rig.run(0.3);
  const auto heard = rig.listen(0.3);
  CHECK(amplitude_at(heard, 1000, rate) > 100 * amplitude_at(heard, 440, rate));
  CHECK(rig.studio.transport().position() > 1);
}

TEST_CASE("a factory sound is fetched when it is needed, and only once") {
  StudioRig rig;
  CHECK(rig.platform.fetched.empty());
  REQUIRE(rig.studio.pieces().open(choir_patch));
  play(rig);
  CHECK(rig.studio.sounds().at(0).seconds == Catch::Approx(69305.0 / 44100));
  CHECK(rms(rig.listen(0.5)) > 0.001);
  rig.studio.document().undo();
  rig.settle();
  rig.studio.document().redo();
  rig.settle();
  CHECK(rig.platform.fetched == std::vector<std::string>{"ambi_choir"});
}

TEST_CASE("a sound that cannot be fetched can be tried again") {
  StudioRig rig;
  rig.platform.offline = true;
  REQUIRE(rig.studio.pieces().open(choir_patch));
  rig.settle();
  CHECK(rig.studio.sounds().at(0).state == SoundState::failed);
  rig.platform.offline = false;
  rig.studio.messages().act(rig.message("Choir did not load"));
  rig.settle();
  CHECK(rig.studio.sounds().at(0).state == SoundState::ready);
}

TEST_CASE("Play fails with a message where no device starts or runs") {
  StudioRig rig;
  std::string error;
  const auto remember = [&](const Status& status) { error = status.error().message; };
  rig.platform.audio_error = "No audio device started.";
  rig.studio.transport().play(remember);
  rig.settle();
  CHECK(error == "No audio device started.");
  CHECK_FALSE(rig.studio.transport().playing());

  rig.platform.audio_error.reset();
  rig.studio.transport().play(remember);
  rig.step();
  rig.platform.device.suspended = true;
  rig.run(20);
  CHECK(error.find("does not run") != std::string::npos);
  CHECK_FALSE(rig.studio.transport().playing());
}

TEST_CASE("a suspended device offers to resume, for as long as it takes") {
  StudioRig rig(tone_patch);
  play(rig);
  rig.platform.device.suspended = true;
  rig.run(60);
  rig.studio.messages().act(rig.message("paused"));
  rig.settle();
  CHECK(rms(rig.listen(0.2)) > 0.05);
}

TEST_CASE("a recording of an untouched patch equals its offline render and its export") {
  StudioRig rig(tone_patch);
  rig.studio.recorder().start();
  rig.run(1);
  rig.studio.recorder().stop();
  rig.run(0.2);
  const Audio recorded = saved_audio(rig, "Tone recording.wav");
  REQUIRE(recorded.seconds() > 0.8);
  const Audio rendered = render_audio(rig.studio.document().piece(), {}, recorded.seconds());
  CHECK((recorded.channels == rendered.channels));

  rig.studio.exporter().start({.seconds = recorded.seconds(), .format = SampleFormat::f32});
  rig.settle();
  CHECK((saved_audio(rig, "Tone.wav").channels == rendered.channels));
}

TEST_CASE("recordings that could not be saved wait for another try") {
  StudioRig rig(tone_patch);
  rig.platform.save_error = "the disk is full";
  for (const double seconds : {0.2, 0.6}) {
    rig.studio.recorder().start();
    rig.run(seconds);
    rig.studio.recorder().stop();
    rig.run(0.2);
  }
  rig.studio.transport().stop();
  rig.platform.seconds += 3600;
  for (int other = 0; other < 10; ++other) {
    rig.studio.messages().fail(std::to_string(other));
  }
  rig.step();

  rig.platform.save_error.reset();
  for (const double seconds : {0.6, 0.2}) {
    rig.studio.messages().act(rig.message("the disk is full"));
    CHECK(saved_audio(rig, "Tone recording.wav").seconds() == Catch::Approx(seconds).margin(0.1));
  }
}

TEST_CASE("an export that follows a cancelled one has its own settings") {
  StudioRig rig(tone_patch);
  rig.studio.exporter().start({.seconds = 0.1});
  rig.studio.exporter().cancel();
  rig.studio.exporter().start({.seconds = 0.25});
  rig.settle();
  CHECK(saved_audio(rig, "Tone.wav").frames() == 12000);
}

TEST_CASE("an export gives a stem for each stream, and can be cancelled") {
  StudioRig rig(
      R"({"quern": 1, "name": "a/b", "sources": [{"wave": "sine"}], "streams": [{}, {}]})");
  const ExportSettings settings{.seconds = 0.1, .rate = 44100, .stems = true};
  rig.platform.jobs_paused = true;
  rig.studio.exporter().start(settings);
  rig.step();
  rig.studio.exporter().cancel();
  rig.platform.jobs_paused = false;
  rig.settle();
  CHECK(rig.platform.saved_files.empty());

  rig.studio.exporter().start(settings);
  rig.settle();
  CHECK(saved_audio(rig, "a_b-1.wav").frames() == 4410);
  CHECK(saved_audio(rig, "a_b-2.wav").rate == 44100);
}

TEST_CASE("the microphone is granulated, kept as a source, and may be unplugged") {
  StudioRig rig(R"({"quern": 1, "sources": [{"live": 1}],
    "streams": [{"lanes": {"pitch": 12, "offset": 200}}]})");
  CHECK_FALSE(rig.platform.device.input_open);
  rig.studio.live().start();
  rig.run(1.2);
  REQUIRE(rig.studio.live().state() == MicrophoneState::on);
  CHECK(frequency_near(rig.listen(0.5), 880, 300, rate) == Catch::Approx(880).margin(10));

  rig.studio.live().keep();
  rig.run(0.5);
  REQUIRE(rig.studio.patch().sources.size() == 2);
  CHECK(rig.studio.sounds().at(1).seconds == Catch::Approx(1).margin(0.1));
  CHECK(rig.studio.sounds().at(1).waveform[1000].high > 0);

  rig.platform.device.input_open = false;
  rig.step();
  CHECK(rig.studio.live().state() == MicrophoneState::off);
  CHECK(rig.message("microphone is gone") != 0);
  CHECK(rig.studio.transport().playing());
}

TEST_CASE("a refused microphone changes nothing, and an allowed one brings the live effect") {
  StudioRig rig;
  rig.platform.input_error = "The microphone is not allowed.";
  rig.studio.live().start();
  rig.settle();
  CHECK(rig.message("not allowed") != 0);
  CHECK_FALSE(rig.studio.document().can_undo());

  rig.platform.input_error.reset();
  rig.studio.live().start();
  rig.settle();
  CHECK(rig.studio.live().source());
  rig.studio.document().undo();
  rig.step();
  CHECK_FALSE(rig.platform.device.input_open);
}

TEST_CASE("a learned controller edits the document in one gesture") {
  StudioRig rig;
  rig.studio.midi().learn("streams/0/lanes/pan");
  send(rig, {0xB2, 21, 64});
  const MidiBinding* binding = rig.studio.midi().binding("streams/0/lanes/pan");
  REQUIRE(binding != nullptr);
  CHECK(binding->controller == 21);
  CHECK(binding->channel == 3);

  send(rig, {0xB2, 21, 0});
  rig.step();
  send(rig, {0xB2, 21, 127});
  send(rig, {0xB0, 21, 0});
  rig.run(2);
  CHECK(rig.studio.patch().streams[0].lanes[LaneId::pan] == fixed_lane(1));
  rig.studio.document().undo();
  CHECK_FALSE(rig.studio.patch().streams[0].lanes[LaneId::pan]);
  CHECK(rig.studio.patch().midi.size() == 1);
}

TEST_CASE("a note sounds without Play, and panic ends it") {
  StudioRig rig(tone_patch);
  REQUIRE(rig.studio.document().set("streams/0/notes", 1));
  rig.studio.midi().note_on(72);
  rig.run(0.4);
  CHECK(frequency_near(rig.listen(0.4), 880, 500, rate) == Catch::Approx(880).margin(1));
  rig.studio.midi().panic();
  rig.run(1);
  CHECK(peak(rig.listen(0.1)) < 1e-4);
}

TEST_CASE("a scene waits for its bar, also when an edit follows it") {
  StudioRig rig(tone_patch);
  Scenes& scenes = rig.studio.scenes();
  scenes.add();
  REQUIRE(rig.studio.document().set("streams/0/lanes/frequency", 1760));
  scenes.add();
  REQUIRE(scenes.morph(0.5));
  CHECK_FALSE(scenes.current());
  REQUIRE(scenes.recall(0));
  play(rig);
  rig.run(0.5);

  REQUIRE(scenes.recall(1, When::bar));
  REQUIRE(rig.studio.document().set("master/gain", -1));
  rig.run(2);
  // At 120 BPM a bar is 2 s.
  const auto& events = rig.studio.grains().events();
  const auto first = std::find_if(events.begin(), events.end(), [](const GrainEvent& event) {
    return event.grain[LaneId::frequency] > 1000;
  });
  REQUIRE(first != events.end());
  CHECK(first->clock - events.front().clock == Catch::Approx(2).margin(1e-6));
  CHECK(scenes.current() == 1);
}

TEST_CASE("a lasting overload offers a lower cap, and says what that costs") {
  StudioRig rig;
  OverloadWatch watch(rig.platform, rig.studio.document(), rig.studio.messages());
  watch.update({});
  const Meters heavy{.grains = 4000, .load = 2};
  rig.run(1);
  watch.update(heavy);
  CHECK_FALSE(watch.overloaded());
  rig.run(2);
  watch.update(heavy);
  CHECK(watch.overloaded());
  rig.studio.messages().act(rig.message("changes the sound"));
  CHECK(rig.studio.patch().master.max_grains == 1200);
}

TEST_CASE("on a device that cannot keep up, the offered cap thins the grains and can be undone") {
  StudioRig rig(R"({"quern": 1, "sources": [{"wave": "sine"}],
    "streams": [{"lanes": {"density": 2000, "duration": 100, "gain": -60}}]})");
  play(rig);
  rig.platform.load = 1.2;
  rig.run(4);
  CHECK(rig.studio.overloaded());
  rig.studio.messages().act(rig.message("changes the sound"));
  rig.platform.load = 0.6;
  rig.run(1);
  // Half of 200 grains would take 0.6 of the time.
  CHECK(rig.studio.transport().meters().grains == Catch::Approx(100).margin(10));
  CHECK_FALSE(rig.studio.overloaded());
  rig.studio.document().undo();
  rig.run(0.3);
  CHECK(rig.studio.transport().meters().grains == Catch::Approx(200).margin(10));
}

TEST_CASE("an overload that no cap would help is still reported") {
  StudioRig rig(tone_patch);
  play(rig);
  rig.platform.load = 2;
  rig.run(4);
  REQUIRE(rig.message("cannot keep up") != 0);
  CHECK(rig.studio.messages().list().back().action.label.empty());
}

}  // namespace quern::test
