#include <hwy/targets.h>

#include <catch2/catch_test_macros.hpp>

#include "engine/base/bits.h"
#include "tests/engine/player/booth.h"
#include "tests/engine/player/everything.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

constexpr std::size_t frames = 16000;

Audio render_in_blocks(const Everything& all, std::size_t block) {
  OfflineRenderer renderer(all.piece, all.sources, all.options());
  Audio audio = silence(renderer.speakers(), frames);
  for (std::size_t done = 0; done < frames; done += block) {
    renderer.render(pointers(audio, done), std::min(block, frames - done));
  }
  return audio;
}

/// FNV-1a over whole samples.
std::uint64_t hash_of(const Audio& audio) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::vector<float>& channel : audio.channels) {
    for (const float sample : channel) {
      hash = (hash ^ bits_as<std::uint32_t>(sample)) * 0x100000001b3;
    }
  }
  return hash;
}

TEST_CASE("every block size gives the same bits") {
  const Everything all;
  const Audio reference = render_in_blocks(all, 128);
  CHECK(rms(reference.channels[0]) > 0.05);
  for (const std::size_t block : {1, 37, 4096}) {
    CHECK(hash_of(render_in_blocks(all, block)) == hash_of(reference));
  }
}

TEST_CASE("every SIMD target of this machine gives the same bits") {
  for (const int speakers : {2, 5}) {
    Everything all;
    all.piece.patch.speakers = speakers;
    const std::uint64_t reference = hash_of(render_in_blocks(all, 128));
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      INFO(hwy::TargetName(target) << ", " << speakers << " speakers");
      CHECK(hash_of(render_in_blocks(all, 128)) == reference);
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

// This hash says nothing about whether the sound is right. It ties the native and the wasm run of
// this test together. After a change that is meant to alter the sound, pin the new one: it must be
// the same in both runs.
TEST_CASE("native code and wasm give the same bits") {
  CHECK(hash_of(render_in_blocks(Everything(), 128)) == 0xf3f6227383e9388b);
}

TEST_CASE("the engine gives the offline bits, one quantum later, at every block size") {
  const Everything all;
  const std::uint64_t offline = hash_of(render_audio(all.piece, all.sources, frames / rate));
  const std::vector<std::byte> commands = commands_to_play(all.piece, all.sources, rate);
  for (const std::size_t block : {1, 37, 128, 4096}) {
    Engine engine(rate, Engine::Output::file);
    for (std::span rest(commands); !rest.empty(); engine.obey_all()) {
      rest = rest.subspan(engine.connection().send(rest));
    }
    constexpr std::size_t total = Engine::latency_frames + frames;
    Audio audio = silence(2, total);
    for (std::size_t done = 0; done < total; done += block) {
      engine.process({}, pointers(audio, done), std::min(block, total - done));
    }
    for (std::vector<float>& channel : audio.channels) {
      channel.erase(channel.begin(), channel.begin() + Engine::latency_frames);
    }
    CHECK(hash_of(audio) == offline);
  }
}

TEST_CASE("a recording of an untouched patch equals its offline render") {
  Everything all;
  // A live buffer remembers what was played before, so here it stays empty.
  all.piece.patch.live.feedback = 0;
  Booth booth(Engine::Output::device);
  booth.client.load(all.piece, all.sources);
  booth.client.play();
  booth.run(0.1);

  booth.client.stop();
  booth.client.start_recording();
  booth.run(0.05);
  booth.client.play();
  booth.run(0.3);
  booth.client.stop_recording();
  CHECK(booth.client.recording());
  booth.run(0.01);
  CHECK_FALSE(booth.client.recording());

  const Audio recorded = booth.client.take_recorded();
  REQUIRE(recorded.seconds() > 0.29);
  CHECK(booth.client.frames_lost() == 0);
  CHECK(hash_of(recorded) == hash_of(render_audio(all.piece, all.sources, recorded.seconds())));
}

}  // namespace
}  // namespace quern::test
