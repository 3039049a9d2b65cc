// Sounds for the analysis to work on, and the sound of its results.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>

#include "engine/analysis/atom.h"
#include "engine/audio_file/decode.h"
#include "engine/dsp/random.h"
#include "engine/player/offline.h"
#include "engine/score/grain_list.h"
#include "tests/support/paths.h"

namespace quern::test {

/// At most the first `seconds` of a factory sound.
inline Audio factory_audio(const std::string& name, double seconds = 1e3) {
  Warnings warnings;
  Audio sound = *decode_sound(file_bytes(factory_sound_path(name)), warnings);
  const auto frames = std::min(sound.frames(), static_cast<std::size_t>(seconds * sound.rate));
  for (std::vector<float>& channel : sound.channels) {
    channel.resize(frames);
  }
  return sound;
}

inline Audio left_of(Audio sound) {
  sound.channels.resize(1);
  return sound;
}

inline Audio white_noise(double seconds, double rate) {
  Random random(7);
  std::vector<float> samples(static_cast<std::size_t>(seconds * rate));
  for (float& sample : samples) {
    sample = static_cast<float>(random.between(-0.3, 0.3));
  }
  return {rate, {samples}};
}

/// What `quern render` makes of the atoms' grain list, to the end of the list or of `original`.
inline Audio render_of(std::span<const Atom> atoms, const Audio& original) {
  const Piece piece = *piece_from_grain_list(print_grain_list(to_grains(atoms)));
  return render_audio(piece, {}, std::max(piece.score->seconds, original.seconds()),
                      {.rate = original.rate});
}

}  // namespace quern::test
