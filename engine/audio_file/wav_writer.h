// Writes WAV files a block at a time, without seeking. Using this links no decoder.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/audio.h"
#include "engine/base/file_view.h"
#include "engine/base/result.h"

namespace quern {

enum class SampleFormat : std::uint8_t {
  s16,  ///< With triangular dither, which is the same on every run. Exact silence stays silent.
  s24,
  f32,
};

struct WavSpec {
  int rate = 48000;
  int channels = 2;
  SampleFormat format = SampleFormat::s24;
  std::string link;  ///< Carried in the file where it is not empty. See link_in_wav.
};

/// Takes the next bytes of a file.
using ByteSink = std::function<Status(std::string_view bytes)>;

/// A file past 4 GiB is written as RF64.
class WavWriter {
 public:
  /// For a file of exactly `frames` frames. Leave them out for a recording, whose end is not known:
  /// its header then says "to the end of the file" until it is replaced with header().
  WavWriter(WavSpec spec, std::optional<std::uint64_t> frames, ByteSink sink);

  /// `channels` holds a pointer for each channel.
  Status write(std::span<const float* const> channels, std::size_t frames);
  /// Call once, after the last samples.
  Status finish();

  /// After finish(), the true first bytes of the file: as many as were written at first.
  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::uint64_t frames_written() const { return frames_written_; }
  /// Samples that were past full scale in an integer format.
  [[nodiscard]] std::uint64_t clipped_samples() const { return clipped_samples_; }

 private:
  Status start();

  WavSpec spec_;
  std::optional<std::uint64_t> frames_;
  ByteSink sink_;
  bool open_ended_;
  bool started_ = false;
  std::uint64_t frames_written_ = 0;
  std::uint64_t clipped_samples_ = 0;
  std::vector<double> dither_;  ///< In steps, for one channel. It stays 0 at 24 bits.
  std::vector<std::int32_t> steps_;
  std::string buffer_;
};

/// The size of the file that WavWriter makes of this many frames.
std::uint64_t wav_file_bytes(const WavSpec& spec, std::uint64_t frames);

/// A whole file in memory. With f32, decode_sound gives the same samples back.
std::string encode_wav(const Audio& audio, SampleFormat format, std::string link = {});

/// The link that a WAV file carries, if any.
std::optional<std::string> link_in_wav(const FileView& file);

}  // namespace quern
