#pragma once

#include "engine/audio_file/wav_writer.h"

namespace quern {

inline constexpr double longest_export_seconds = 1e7;
inline constexpr int largest_export_block = 1 << 20;

struct ExportSettings {
  double seconds = 30;
  int rate = 48000;
  int speakers = 2;
  SampleFormat format = SampleFormat::s24;
  bool stems = false;  ///< A file for each stream. They bypass the limiter, so that they add up.
  bool loop = false;   ///< The end leads into the start without a seam.
  double start = 0;    ///< Seconds of the piece to leave out.
  int block = 4096;    ///< Frames asked of the engine at a time. It never changes the result.
};

}  // namespace quern
