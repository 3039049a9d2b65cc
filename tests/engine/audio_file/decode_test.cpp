#include "engine/audio_file/decode.h"

#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <limits>

#include "engine/audio_file/bytes.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/base/bits.h"
#include "engine/dsp/random.h"
#include "tests/support/measure.h"
#include "tests/support/paths.h"

namespace quern {
namespace {

using namespace std::string_literals;

std::string little(std::uint64_t value, std::size_t width) {
  std::string bytes;
  binary::append(bytes, value, width);
  return bytes;
}

std::string big(std::uint64_t value, std::size_t width) {
  const std::string bytes = little(value, width);
  return {bytes.rbegin(), bytes.rend()};
}

std::string format_chunk(unsigned tag, unsigned channels, unsigned bits, unsigned rate = 8000) {
  return "fmt " + little(16, 4) + little(tag, 2) + little(channels, 2) + little(rate, 4) +
         little(rate * channels * bits / 8, 4) + little(channels * bits / 8, 2) + little(bits, 2);
}

std::string chunk(const std::string& id, const std::string& body) {
  return id + little(body.size(), 4) + body;
}

std::string wav(const std::string& chunks) { return chunk("RIFF", "WAVE" + chunks); }

/// Mono at 8000 Hz. A compression makes it AIFC, with a COMM chunk of odd length.
std::string aiff(unsigned bits, const std::string& compression, const std::string& samples) {
  const std::string common = big(1, 2) + big(samples.size() * 8 / bits, 4) + big(bits, 2) +
                             big(0x400b, 2) + big(0xfa00000000000000, 8) +
                             (compression.empty() ? "" : compression + "\2ab");
  return "FORM" + big(0, 4) + (compression.empty() ? "AIFF" : "AIFC") + "SSND" +
         big(samples.size() + 8, 4) + big(0, 8) + samples + "COMM" + big(common.size(), 4) + common;
}

std::string fixture(const std::string& name) {
  return test::file_bytes(test::source_path("tests/engine/audio_file/sounds/" + name));
}

struct Decoded {
  Audio audio;
  std::string warnings;
};

/// As the workstation decodes: from a file that is not in memory, and in pieces.
struct PiecewiseDecoding {
  explicit PiecewiseDecoding(const std::string& bytes) {
    const FileView file(bytes.size(), [&](std::size_t offset, std::span<char> out) {
      faults += bytes.copy(out.data(), out.size(), offset) == out.size() ? 0 : 1;
      longest_fetch = std::max(longest_fetch, out.size());
    });
    const auto join = [&](const Audio& piece) {
      ++pieces;
      channels.resize(piece.channels.size());
      for (std::size_t c = 0; c < channels.size(); ++c) {
        channels[c].insert(channels[c].end(), piece.channels[c].begin(), piece.channels[c].end());
      }
    };
    faults += decode_sound_in_pieces(file, join, warnings) ? 0 : 1;
  }

  std::vector<std::vector<float>> channels;
  Warnings warnings;
  int faults = 0;
  int pieces = 0;
  std::size_t longest_fetch = 0;
};

Decoded decode(const std::string& bytes) {
  Warnings warnings;
  auto audio = decode_sound(bytes, warnings);
  INFO(audio.error().message);
  REQUIRE(audio);
  const PiecewiseDecoding piecewise(bytes);
  CHECK(piecewise.faults == 0);
  CHECK((piecewise.channels == audio->channels));
  CHECK(piecewise.warnings == warnings);
  Decoded decoded{*std::move(audio)};
  for (const std::string& warning : warnings) {
    decoded.warnings += warning + "\n";
  }
  return decoded;
}

std::vector<float> mono(const std::string& bytes) { return decode(bytes).audio.channels[0]; }

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

std::string refusal(const std::string& bytes) {
  Warnings warnings;
  const auto audio = decode_sound(bytes, warnings);
  return audio ? "accepted" : audio.error().message;
}

const std::vector<float> half_and_minus_one{0.5F, -1};
const std::string two_samples = little(0x4000, 2) + little(0x8000, 2);
const std::string mono_16 = format_chunk(1, 1, 16);
const std::vector<std::string> fixtures{"tones.flac",   "tones.mp3",     "tones.ogg",
                                        "tones-ms.wav", "tones-ima.wav", "tones-ima4.aifc"};

TEST_CASE("Every width of WAV sample has the same full scale") {
  const auto samples = [](unsigned tag, unsigned bits, std::uint64_t a, std::uint64_t b) {
    return mono(
        wav(format_chunk(tag, 1, bits) + chunk("data", little(a, bits / 8) + little(b, bits / 8))));
  };
  CHECK(samples(1, 8, 0xc0, 0) == half_and_minus_one);
  CHECK(samples(1, 8, 0x80, 0x80) == std::vector<float>{0, 0});
  CHECK(samples(1, 16, 0x4000, 0x8000) == half_and_minus_one);
  CHECK(samples(1, 24, 0x400000, 0x800000) == half_and_minus_one);
  CHECK(samples(1, 32, 0x40000000, 0x80000000) == half_and_minus_one);
  CHECK(samples(3, 32, 0x3f000000, 0xbf800000) == half_and_minus_one);
  CHECK(samples(3, 64, 0x3fe0000000000000, 0xbff0000000000000) == half_and_minus_one);
  // The loudest codes of G.711.
  CHECK(samples(6, 8, 0xaa, 0x2a) == std::vector<float>{4032 / 4096.F, -4032 / 4096.F});
  CHECK(samples(7, 8, 0x80, 0x00) == std::vector<float>{8031 / 8192.F, -8031 / 8192.F});
}

TEST_CASE("AIFF and AIFC samples are signed, in either byte order") {
  CHECK(mono(aiff(8, "", "\x40\x80")) == half_and_minus_one);
  CHECK(mono(aiff(8, "raw ", "\xc0\0"s)) == half_and_minus_one);
  CHECK(mono(aiff(16, "twos", big(0x40008000, 4))) == half_and_minus_one);
  CHECK(mono(aiff(16, "sowt", two_samples)) == half_and_minus_one);
  CHECK(mono(aiff(24, "in24", big(0x400000800000, 6))) == half_and_minus_one);
  CHECK(mono(aiff(32, "FL32", big(0x3f000000bf800000, 8))) == half_and_minus_one);
  CHECK(decode(aiff(8, "", "ab")).audio.rate == 8000);
  CHECK(has(refusal(aiff(8, "MAC6", "ab")), "mac6"));
}

TEST_CASE("Other chunks are passed over, padded or not") {
  const std::string data = chunk("data", two_samples);
  for (const std::string& chunks : {
           chunk("bext", "odd") + '\0' + mono_16 + chunk("cue ", "x") + '\0' + data,
           chunk("bext", "odd") + mono_16 + chunk("cue ", "x") + data,
           mono_16 + data + chunk("smpl", "after the data"),
           mono_16 + data + "TAG" + std::string(125, 'x'),
           mono_16 + data + std::string(500, '\0'),
           data + mono_16,
       }) {
    const Decoded decoded = decode(wav(chunks));
    CHECK(decoded.audio.channels[0] == half_and_minus_one);
    CHECK(decoded.warnings.empty());
  }
}

TEST_CASE("A length that is unset or too short gives way to the end of the file") {
  const std::string samples(40, '\x90');
  for (const std::uint32_t length : {0U, 2U, 0x7ffff000U, 0x7fffffffU, 0x80000000U, 0xffffffffU}) {
    const Decoded decoded = decode(wav(mono_16 + "data" + little(length, 4) + samples));
    CHECK(decoded.audio.frames() == 20);
    CHECK(has(decoded.warnings, "wrong or unset"));
  }
}

TEST_CASE("NaN and infinite samples become silence, with a warning") {
  constexpr float infinity = std::numeric_limits<float>::infinity();
  const Audio audio{8000, {{0.25F, std::nanf(""), infinity, -infinity, 2}}};
  const Decoded decoded = decode(encode_wav(audio, SampleFormat::f32));
  CHECK(decoded.audio.channels[0] == std::vector<float>{0.25F, 0, 0, 0, 2});
  CHECK(has(decoded.warnings, "NaN or infinite samples became silence: 3"));
}

TEST_CASE("What is not a sound, or is past a limit, is refused with its cause") {
  const std::string data = chunk("data", std::string(340, '\0'));
  CHECK(has(refusal(""), "empty"));
  CHECK(has(refusal("Dear diary,"), "not a sound"));
  CHECK(has(refusal("\xff\xfeU\0T\0F\0"s), "not a sound"));
  CHECK(has(refusal("\0\0\0\x20"s + "ftypM4A "), "M4A"));
  CHECK(has(refusal(fixture("tones.mp3").substr(0, 20)), "cut off in its tags"));
  CHECK(has(refusal(wav(mono_16)), "no data chunk"));
  CHECK(has(refusal(wav(mono_16 + chunk("data", ""))), "no samples"));
  CHECK(has(refusal(wav(format_chunk(1, 0, 16) + data)), "no channels"));
  CHECK(has(refusal(wav(format_chunk(1, 17, 16) + data)), "17 channels"));
  CHECK(has(refusal(wav(format_chunk(1, 1, 16, 7999) + data)), "7999 Hz"));
  CHECK(has(refusal(wav(format_chunk(1, 1, 16, 192001) + data)), "192001 Hz"));
  CHECK(has(refusal(wav(format_chunk(0x31, 1, 16) + data)), "format 49"));
}

TEST_CASE("A header that claims more than the limit is refused") {
  const auto claiming = [](std::uint32_t samples) {
    return wav(mono_16 + "data" + little(2 * samples, 4) + two_samples);
  };
  CHECK(claimed_samples(claiming(1 << 27)) == 1 << 27);
  CHECK(has(decode(claiming(1 << 27)).warnings, "cut off"));
  CHECK(has(refusal(claiming((1 << 27) + 1)), "too long"));

  const std::string sizes = little(0, 8) + little(std::uint64_t{1} << 60, 8) + little(0, 12);
  CHECK(has(refusal("RF64" + little(0xffffffff, 4) + "WAVE" + chunk("ds64", sizes) + mono_16 +
                    "data" + little(0xffffffff, 4) + two_samples),
            "too long"));
  CHECK(has(refusal(fixture("tones.flac").replace(22, 4, 4, '\xff')), "too long"));
}

TEST_CASE("Compressed files give their tones back, in time with the original") {
  const std::vector<float> left = test::sine(440, 22050, 4000, 0.5);
  const std::vector<float> right = test::sine(1000, 22050, 4000, 0.5);
  for (const std::string& name : fixtures) {
    INFO(name);
    const Decoded decoded = decode(fixture(name));
    CHECK(decoded.warnings.empty());
    CHECK(decoded.audio.rate == 22050);
    // ffmpeg fills the last block of IMA ADPCM, which holds 1017 frames in WAV and 64 in AIFC.
    const std::size_t block = name.ends_with("ima.wav") ? 1017 : name.ends_with("aifc") ? 64 : 1;
    REQUIRE(decoded.audio.frames() == (4000 + block - 1) / block * block);
    // One sample of delay would leave an error of −18 dB on the left and −11 dB on the right.
    const double most_db = name.ends_with("flac") ? -85 : -22;
    CHECK(test::error_db(std::span(decoded.audio.channels[0]).first(4000), left) < most_db);
    CHECK(test::error_db(std::span(decoded.audio.channels[1]).first(4000), right) < most_db);
  }
}

// These tests also run as wasm, so one pinned value holds both builds to the same bits.
TEST_CASE("Lossy decoders give the same bits on every platform") {
  const auto digest = [](const std::string& name) {
    std::uint64_t state = 0;
    for (const auto& channel : decode(fixture(name)).audio.channels) {
      for (const float sample : channel) {
        state = random_bits(state, bits_as<std::uint32_t>(sample));
      }
    }
    return state;
  };
  CHECK(digest("tones.mp3") == 0xbe3c9e11b8709531);
  CHECK(digest("tones.ogg") == 0x8a4fb4897e4277bc);
}

TEST_CASE("A file that is cut off gives its start, with a warning") {
  std::vector<std::string> files{test::file_bytes(test::factory_sound_path("ambi_choir"))};
  for (std::size_t i = 1; i < fixtures.size(); ++i) {
    files.push_back(fixture(fixtures[i]));
  }
  for (const std::string& file : files) {
    INFO(file.size());
    const std::vector<float> whole = mono(file);
    const Decoded cut = decode(file.substr(0, file.size() - 400));
    const std::vector<float>& start = cut.audio.channels[0];
    CHECK(has(cut.warnings, "cut off"));
    REQUIRE(start.size() < whole.size());
    CHECK(std::equal(start.begin(), start.end(), whole.begin()));
  }
}

TEST_CASE("An ADPCM block with an impossible predictor or step becomes silence") {
  for (const auto& [name, offset] : {std::pair("tones-ms.wav", 0U), {"tones-ima.wav", 2U}}) {
    std::string file = fixture(name);
    file[file.find("data") + 8 + offset] = '\xf0';
    const Decoded decoded = decode(file);
    CHECK(has(decoded.warnings, "damaged ADPCM blocks became silence: 1"));
    CHECK(test::peak(std::span(decoded.audio.channels[0]).first(100)) == 0);
    CHECK(decoded.audio.channels[0].back() == mono(fixture(name)).back());
  }
}

TEST_CASE("An Ogg file's count of comments is not trusted") {
  std::string file = fixture("tones.ogg");
  const std::size_t vendor = file.find("\3vorbis") + 7;
  const auto count_at = static_cast<std::size_t>(vendor + 4 + binary::number(file, vendor, 4));
  CHECK(mono(file.replace(count_at, 4, little(0x20000001, 4))) == mono(fixture("tones.ogg")));
}

TEST_CASE("An MP3 keeps its last frame, whatever follows it") {
  std::string file = fixture("tones.mp3");
  const std::vector<float> whole = mono(file);
  file.resize(file.rfind("TAG"));
  for (const std::string& trailer : {std::string(500, '\0'), "LYRICSBEGIN000011LYRICS200"s}) {
    const Decoded decoded = decode(file + trailer);
    CHECK(decoded.audio.channels[0] == whole);
    CHECK(decoded.warnings.empty());
  }
}

TEST_CASE("A long sound is read and handed on a little at a time, also where it is cut off") {
  constexpr std::size_t frames = 1'100'000;
  std::string samples;
  for (std::size_t n = 0; n < 2 * frames; ++n) {
    samples += static_cast<char>(n % 251);
  }
  const PiecewiseDecoding sound(
      wav(format_chunk(1, 2, 8) + "data" + little(3 * frames, 4) + samples));
  CHECK(sound.faults == 0);
  CHECK(sound.pieces == 3);
  CHECK(sound.longest_fetch <= 65536);
  REQUIRE(sound.warnings.size() == 1);
  CHECK(has(sound.warnings[0], "the 1100000 samples"));
  REQUIRE(sound.channels[1].size() == frames);
  int wrong = 0;
  for (std::size_t n = 0; n < 2 * frames; ++n) {
    wrong += sound.channels[n % 2][n / 2] == static_cast<float>(n % 251) / 128 - 1 ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("A gigabyte of zeros after a header is not walked as chunks") {
  const std::string start = wav(mono_16);
  std::size_t furthest = 0;
  const FileView file(std::size_t{1} << 30, [&](std::size_t offset, std::span<char> out) {
    std::fill(out.begin(), out.end(), '\0');
    start.copy(out.data(), out.size(), std::min(offset, start.size()));
    furthest = std::max(furthest, offset);
  });
  Warnings warnings;
  CHECK(has(decode_sound(file, warnings).error().message, "no data chunk"));
  CHECK(!link_in_wav(file));
  CHECK(furthest < 1 << 20);
}

TEST_CASE("Decoding can be cancelled") {
  Warnings warnings;
  CHECK(!decode_sound(fixture("tones.ogg"), warnings, [](double done) { return done < 0.5; }));
}

TEST_CASE("Damaged files give finite samples or an error") {
  Random random(10);
  int faults = 0;
  for (const std::string& name : fixtures) {
    const std::string whole = fixture(name);
    for (int trial = 0; trial < 100; ++trial) {
      std::string file = whole;
      const int reach = trial % 2 == 0 ? 120 : static_cast<int>(file.size());
      for (int i = 0; i < 4; ++i) {
        file[static_cast<std::size_t>(random.below(reach))] = static_cast<char>(random.bits());
      }
      Warnings warnings;
      const auto audio = decode_sound(file, warnings);
      faults +=
          audio ? !std::isfinite(test::peak(audio->channels[0])) : audio.error().message.empty();
    }
  }
  CHECK(faults == 0);
}

}  // namespace
}  // namespace quern
