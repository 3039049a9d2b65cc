// What a grain reads. A source is a plain description and one block of floats, so it can be
// prepared on any thread and sent to the audio thread in pieces.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/audio.h"

namespace quern {

enum class Wave : std::uint8_t { sine, saw, square, triangle, impulse, noise, harmonics };

enum class SourceForm : std::uint32_t {
  silence,
  sine,
  wave_table,  ///< One cycle, in copies with fewer and fewer harmonics.
  noise,       ///< A recording that each grain enters at a place of its own.
  recording,   ///< Each channel, in copies filtered for higher and higher octaves.
  live,        ///< See LiveBuffer.
};

struct SourceShape {
  SourceForm form = SourceForm::silence;
  std::uint32_t channels = 1;
  std::uint64_t frames = 0;  ///< For a wave table, the size of the block.
  double rate = 48000;
  bool operator==(const SourceShape&) const = default;
};

/// Whether the renderer can play this shape. Check any that comes from outside.
bool is_valid(const SourceShape& shape);
/// The floats in the block of a source of this valid shape.
std::size_t block_size(const SourceShape& shape);

/// A source whose block somebody else owns.
struct SourceView {
  SourceShape shape;
  const float* block = nullptr;

  /// One channel of a recording, as it was given.
  [[nodiscard]] std::span<const float> samples(int channel) const;
};

struct PreparedSource {
  SourceShape shape;
  std::vector<float> block;

  [[nodiscard]] SourceView view() const { return {shape, block.data()}; }
};

/// The block is about twice the size of the audio, whose channels are freed as they are used.
/// Audio without samples gives silence.
PreparedSource prepare_recording(Audio audio);

/// For Wave::harmonics, `harmonics[k]` is the amplitude of the sine at harmonic k + 1. The sum is
/// scaled to peak 1, and a grain leaves out exactly the harmonics that pass Nyquist.
PreparedSource prepare_wave(Wave wave, std::span<const double> harmonics = {});

}  // namespace quern
