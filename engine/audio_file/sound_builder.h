// Gathers what a decoder produces, and holds every format to the same limits and warnings.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "engine/audio_file/decode.h"
#include "engine/base/audio.h"
#include "engine/base/progress.h"
#include "engine/base/result.h"

namespace quern {

class SoundBuilder {
 public:
  /// A `sink` takes the samples as they gather, and finish() then gives only the last of them.
  SoundBuilder(std::size_t file_bytes, Warnings& warnings, const Progress& progress,
               AudioSink sink = {})
      : file_bytes_(file_bytes), warnings_(warnings), progress_(progress), sink_(std::move(sink)) {}

  /// Refuses a sound past the limits before any of it is decoded. `frames` is the length that the
  /// file claims: more are dropped, and fewer give a warning.
  Status start(double rate, std::uint64_t channels, std::uint64_t frames);
  /// Takes whole frames, interleaved.
  Status append(std::span<const float> samples);
  [[nodiscard]] bool full() const { return frames_ == claimed_frames_; }

  /// For a file that shows by other means than its length that its end is missing. It may hold
  /// `uncounted_frames` more than it claimed. Call it after start().
  void mark_cut_off(std::size_t uncounted_frames = 0);
  [[nodiscard]] std::uint64_t claimed_samples() const { return claimed_samples_; }
  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  Result<Audio> finish();

 private:
  [[nodiscard]] Status report_progress() const;

  std::size_t file_bytes_;
  Warnings& warnings_;
  const Progress& progress_;
  AudioSink sink_;
  Audio audio_;
  std::size_t frames_ = 0;  ///< With those that the sink has taken.
  std::uint64_t claimed_samples_ = 0;
  std::size_t claimed_frames_ = 0;
  std::size_t silenced_samples_ = 0;
  bool cut_off_ = false;
};

}  // namespace quern
