#include "engine/audio_file/wav_writer.h"

#include <array>
#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "engine/audio_file/bytes.h"
#include "engine/audio_file/decode.h"
#include "tests/support/measure.h"

namespace quern {
namespace {

using binary::number;
using namespace std::string_literals;

Audio decoded(std::string_view file) {
  Warnings warnings;
  auto audio = decode_sound(file, warnings);
  REQUIRE(audio);
  return *std::move(audio);
}

ByteSink into(std::string& file) {
  return [&file](std::string_view bytes) {
    file += bytes;
    return Status{};
  };
}

TEST_CASE("A 24-bit file has the plain 44-byte header, rounds, clips and pads") {
  const std::string file = encode_wav({8000, {{0.5F, 1.5F, -0x1.8p-24F}}}, SampleFormat::s24);
  CHECK(file == "RIFF\x2e\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x40\x1f\0\0\xc0\x5d\0\0\3\0\x18\0"s +
                    "data\x09\0\0\0\0\0\x40\xff\xff\x7f\xff\xff\xff\0"s);
}

TEST_CASE("Integer samples turn NaN into silence, and clip and count what is past full scale") {
  // Often enough to fill whole vectors and leave some over.
  std::vector<float> samples;
  std::vector<float> expected;
  for (int i = 0; i < 11; ++i) {
    samples.insert(samples.end(), {NAN, INFINITY, -INFINITY, -1e30F, -0.0F});
    expected.insert(expected.end(), {0, 1, -1, -1, 0});
  }
  for (const SampleFormat format : {SampleFormat::s16, SampleFormat::s24}) {
    std::string file;
    WavWriter writer({8000, 1, format}, samples.size(), into(file));
    REQUIRE(writer.write(std::array<const float*, 1>{samples.data()}, samples.size()));
    REQUIRE(writer.finish());
    CHECK(writer.clipped_samples() == 33);
    CHECK(test::largest_difference(decoded(file).channels[0], expected) ==
          (format == SampleFormat::s16 ? 0x1p-15 : 0x1p-23));
  }
}

TEST_CASE("Float samples come back exactly, on 1 to 16 channels") {
  Audio audio{96000, {}};
  for (int channels = 1; channels <= 16; ++channels) {
    audio.channels.push_back(test::sine(100 * channels, 96000, 101, 1.5));
    const std::string file = encode_wav(audio, SampleFormat::f32, "#abc");
    CHECK(number(file, 20, 2) == (channels > 2 ? 0xfffeU : 3U));
    CHECK(number(file, 4, 4) == file.size() - 8);
    CHECK(file.size() == wav_file_bytes({96000, channels, SampleFormat::f32, "#abc"}, 101));
    CHECK(decoded(file).channels == audio.channels);
  }
}

TEST_CASE("Dither keeps a level below one step, with the noise of a triangular law") {
  constexpr double step = 0x1p-15;
  const Audio audio{48000, {std::vector<float>(40000, 0.25 * step)}};
  std::vector<float> error = decoded(encode_wav(audio, SampleFormat::s16)).channels[0];
  double mean = 0;
  for (float& sample : error) {
    sample -= audio.channels[0][0];
    mean += sample / 40000;
  }
  CHECK(std::abs(mean) < 0.01 * step);
  // The variance is 1/12 from rounding and 1/6 from the dither.
  CHECK(std::abs(test::rms(error) / step - 0.5) < 0.01);

  const Audio silence{48000, {std::vector<float>(100)}};
  CHECK(decoded(encode_wav(silence, SampleFormat::s16)).channels == silence.channels);
}

TEST_CASE("The bytes do not depend on how the samples are handed over") {
  const Audio audio{48000, {test::sine(440, 48000, 50, 0.5), test::sine(660, 48000, 50, 0.5)}};
  std::string file;
  WavWriter writer({48000, 2, SampleFormat::s16}, 50, into(file));
  bool written = true;
  for (std::size_t i = 0; i < 50; ++i) {
    written = written && writer.write(std::array{&audio.channels[0][i], &audio.channels[1][i]}, 1);
  }
  CHECK((written && writer.finish()));
  CHECK(file == encode_wav(audio, SampleFormat::s16));
}

TEST_CASE("A recording can be read before and after its header is replaced") {
  const std::vector<float> samples = test::sine(440, 48000, 99, 0.5);
  std::string file;
  WavWriter writer({48000, 1, SampleFormat::f32, "#take"}, std::nullopt, into(file));
  REQUIRE(writer.write(std::array{samples.data()}, samples.size()));
  CHECK(decoded(file).channels[0] == samples);

  REQUIRE(writer.finish());
  file.replace(0, writer.header().size(), writer.header());
  CHECK(number(file, 4, 4) == file.size() - 8);
  CHECK(decoded(file).channels[0] == samples);
  CHECK(link_in_wav(file) == "#take");
}

TEST_CASE("A file past 4 GiB is RF64") {
  const WavSpec spec{48000, 2, SampleFormat::s16};
  const auto header = [&](std::uint64_t frames) { return WavWriter(spec, frames, {}).header(); };
  constexpr std::uint64_t most_frames = (0xffffffff - 36) / 4;
  CHECK(header(most_frames).starts_with("RIFF"));
  CHECK(header(most_frames + 1).starts_with("RF64"));

  constexpr std::uint64_t frames = 5'000'000'000;
  const std::string large = header(frames);
  CHECK(large.substr(4, 12) == "\xff\xff\xff\xffWAVEds64");
  CHECK(number(large, 20, 8) == large.size() + 4 * frames - 8);
  CHECK(number(large, 28, 8) == 4 * frames);
  CHECK(number(large, 36, 8) == frames);
  CHECK(large.ends_with("data\xff\xff\xff\xff"));
}

TEST_CASE("A file carries its link, and one without says so") {
  const Audio audio{8000, {{0.5F}}};
  CHECK(link_in_wav(encode_wav(audio, SampleFormat::s24, "#odd1")) == "#odd1");
  CHECK(!link_in_wav(encode_wav(audio, SampleFormat::s24)));
  const std::string id3_tag = "ID3\3\0\0\0\0\0\2ab"s;
  CHECK(link_in_wav(id3_tag + encode_wav(audio, SampleFormat::s24, "#odd1")) == "#odd1");
  CHECK(!link_in_wav("Quern link: #odd1"));
}

TEST_CASE("Too few samples and a failing sink are errors") {
  std::string file;
  CHECK(!WavWriter({}, 10, into(file)).finish());
  WavWriter writer({}, 0, [](std::string_view) -> Status { return Error{"full"}; });
  CHECK(writer.finish().error().message == "full");
}

}  // namespace
}  // namespace quern
