#include <catch2/catch_test_macros.hpp>
#include <chrono>
#include <thread>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "app/jobs/thread_runner.h"
#include "engine/audio_file/decode.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/base/hash.h"
#include "engine/dsp/random.h"
#include "engine/score/chart_reader.h"

namespace quern {
namespace {

void finish(ThreadRunner& runner) {
  while (!runner.idle()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    runner.poll();
  }
}

Blobs sine_export(double seconds) {
  const Piece piece{.patch = {.sources = {Source{}}, .streams = {Stream{}}}};
  return ExportRequest{{.seconds = seconds, .format = SampleFormat::f32}, pack_piece(piece)}.pack();
}

}  // namespace

TEST_CASE("what is packed comes back, and a short blob gives zeros") {
  const Blob blob = Packer().value(1.5).items(std::vector{1, 2, 3}).texts({"a", ""}).finish();
  Unpacker from(blob);
  CHECK(from.value<double>() == 1.5);
  CHECK(from.items<int>() == std::vector{1, 2, 3});
  CHECK(from.texts() == std::vector<std::string>{"a", ""});
  CHECK(from.value<int>() == 0);
  CHECK(from.text().empty());
}

TEST_CASE("a chart's piece survives the way to a job") {
  const auto piece = piece_from_chart(
      "(VAL 0 1 44100) (INS a (0 1 1 50 0 0.5)) (EXE 0 1) (a 0 1 440 8000) (STP) (FIM)");
  REQUIRE(piece);
  const auto arrived = unpack_piece(pack_piece(*piece));
  REQUIRE(arrived);
  CHECK(arrived->patch == piece->patch);
  CHECK(arrived->score->image == piece->score->image);
  CHECK(arrived->score->rate == 44100);
  CHECK(arrived->score->instruments == piece->score->instruments);
}

TEST_CASE("a waveform holds the extremes of all channels") {
  Audio audio{48000, {std::vector<float>(4096), std::vector<float>(4096)}};
  audio.channels[0][1] = 0.5F;
  audio.channels[1][4095] = -0.25F;
  const Waveform peaks = waveform_of(audio);
  REQUIRE(peaks.size() == 2048);
  CHECK(peaks[0].high == 0.5F);
  CHECK(peaks[1].high == 0);
  CHECK(peaks[2047].low == -0.25F);
  CHECK(waveform_of({48000, {{0.5F}}}).size() == 1);
}

TEST_CASE("a chain of blobs reads as one") {
  BlobChain chain;
  for (const char* piece : {"", "one", "", "", "two", "three"}) {
    chain.append(Blob::of(std::string(piece)));
  }
  std::string out(6, '-');
  chain.read(2, std::as_writable_bytes(std::span(out.data(), out.size())));
  CHECK(out == "etwoth");
  chain.read(3, std::as_writable_bytes(std::span(out.data(), 3)));
  CHECK(out == "twooth");
}

TEST_CASE("a sound prepared in pieces has the block of one prepared whole") {
  Audio audio{44100, std::vector(3, std::vector<float>(400'001))};
  Random random(1);
  for (auto& channel : audio.channels) {
    for (float& sample : channel) {
      sample = static_cast<float>(random.between(-1, 1));
    }
  }
  const std::string file = encode_wav(audio, SampleFormat::f32);
  const auto result = run_job("prepare_sound", {Blob::of(file)}, {});
  REQUIRE(result);
  const PreparedSound sound = PreparedSound::unpack(*result);
  CHECK(sound.hash == content_hash(file));
  CHECK(sound.waveform.back().low == waveform_of(audio).back().low);
  const PreparedSource whole = prepare_recording(audio);
  REQUIRE(sound.shape == whole.shape);
  std::vector<float> block(whole.block.size());
  feed_of(sound.shape, sound.block)->read(0, block);
  CHECK((block == whole.block));
}

TEST_CASE("a thread delivers every partial result, in order, before the end") {
  ThreadRunner runner;
  Job job(runner);
  std::string file;
  int pieces = 0;
  std::size_t size_at_end = 0;
  job.start(
      "export_sound", sine_export(12),
      [&](const Result<Blobs>& result) { size_at_end = result ? file.size() : 0; },
      [&](const Blobs& partial) {
        file += partial[1].view();
        ++pieces;
      });
  CHECK(job.running());
  finish(runner);
  CHECK_FALSE(job.running());
  CHECK(pieces > 1);
  CHECK(size_at_end == file.size());
  Warnings warnings;
  const auto audio = decode_sound(file, warnings);
  REQUIRE(audio);
  CHECK(audio->frames() == 12 * 48000);
  CHECK(warnings.empty());
}

TEST_CASE("a cancelled job stops and says nothing more") {
  ThreadRunner runner;
  Job job(runner);
  bool ended = false;
  // It would take hours.
  job.start(
      "export_sound", sine_export(1e6), [&](const Result<Blobs>&) { ended = true; },
      [&](const Blobs&) { job.cancel(); });
  finish(runner);
  CHECK_FALSE(ended);
}

TEST_CASE("an unknown job fails by name") {
  ThreadRunner runner;
  std::string message;
  runner.start("knit", {},
               {.on_done = [&](const auto& result) { message = result.error().message; }});
  finish(runner);
  CHECK(message.find("knit") != std::string::npos);
}

}  // namespace quern
