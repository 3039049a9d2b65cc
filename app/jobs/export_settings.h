#pragma once

#include "engine/audio_file/wav_writer.h"

namespace quern {

struct ExportSettings {
  double seconds = 30;
  int rate = 48000;
  int speakers = 2;
  SampleFormat format = SampleFormat::s24;
  bool stems = false;  ///< A file for each stream.
  bool loop = false;   ///< The end leads into the start without a seam.
};

}  // namespace quern
