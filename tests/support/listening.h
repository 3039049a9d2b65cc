// Renders a patch on the factory sounds, and measures what a listener would meet.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "engine/audio_file/decode.h"
#include "engine/player/offline.h"
#include "tests/support/measure.h"
#include "tests/support/paths.h"

namespace quern::test {

/// Each sound is decoded once.
inline Sources factory_sources(const Patch& patch) {
  static std::map<std::string, SharedSource> decoded;
  Sources sources(patch.sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (const Source& source = patch.sources[i]; source.kind == SourceKind::factory) {
      SharedSource& sound = decoded[source.name];
      if (!sound) {
        Warnings warnings;
        sound = share(prepare_recording(
            *decode_sound(file_bytes(factory_sound_path(source.name)), warnings)));
      }
      sources[i] = sound;
    }
  }
  return sources;
}

/// In dBFS, over both speakers.
struct Levels {
  double first_second = 0;
  double rms = 0;
  double peak = 0;
};

inline Levels levels_of(const Audio& audio) {
  const Samples left = audio.channels[0];
  const Samples right = audio.channels[1];
  const auto level = [&](std::size_t frames) {
    return decibels(std::hypot(rms(left.first(frames)), rms(right.first(frames))) / std::sqrt(2));
  };
  return {level(std::min(left.size(), static_cast<std::size_t>(audio.rate))), level(left.size()),
          decibels(std::max(peak(left), peak(right)))};
}

}  // namespace quern::test
