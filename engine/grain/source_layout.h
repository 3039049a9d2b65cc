// Where things lie in a source's block.
#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/grain/source.h"

namespace quern::layout {

/// Every run of samples continues this far past both ends, as the loop would, so that an
/// interpolator never has to wrap.
inline constexpr std::size_t guard = 96;

constexpr std::size_t guarded(std::uint64_t frames) {
  return static_cast<std::size_t>(frames) + 2 * guard;
}

// A recording holds one plane for each channel, then their mean if there are more than two. A plane
// holds the sound at its own rate and at each of the octaves below.

inline constexpr int octaves = 9;

constexpr std::size_t octave_frames(std::uint64_t frames, int octave) {
  return static_cast<std::size_t>(((frames - 1) >> octave) + 1);
}

/// Where an octave's first sample lies in its plane. For `octaves`, one guard past the plane's end.
constexpr std::size_t octave_start(std::uint64_t frames, int octave) {
  // The first step has no branch: in a cloud it is a toss of a coin.
  std::size_t start = guard + (octave > 0 ? 1 : 0) * guarded(frames);
  for (int above = 1; above < octave; ++above) {
    start += guarded(octave_frames(frames, above));
  }
  return start;
}

constexpr std::size_t plane_size(std::uint64_t frames) {
  return octave_start(frames, octaves) - guard;
}

constexpr std::uint32_t planes(std::uint32_t channels) {
  return channels > 2 ? channels + 1 : channels;
}

// A wave table starts with the number of copies. Then come three numbers for each copy, from the
// dullest up: its top harmonic, the log2 of its length, and where it starts.

inline constexpr std::size_t wave_row = 3;
inline constexpr std::size_t wave_guard = 2;
inline constexpr int longest_wave_bits = 15;
inline constexpr std::uint64_t largest_wave_block = std::uint64_t{1} << 24;

// A live source starts with its state, followed by the left loop and the right.

struct LiveState {
  std::uint32_t head;
  std::uint32_t blend;    ///< From 0, recording, to `live_seam_quanta`, at rest.
  std::uint32_t freezes;  ///< How often the head has come to rest.
  std::uint32_t frozen;   ///< Whether it is at rest or on its way there.
};

inline constexpr std::size_t live_header = 16;
inline constexpr std::uint32_t live_seam_quanta = 8;
/// How much longer the loop is than the reach that was asked for.
inline constexpr std::size_t live_spare = 1024;

constexpr std::size_t live_start(std::uint64_t frames, int channel) {
  return live_header + guard + channel * guarded(frames);
}

LiveState live_state(const float* block);

}  // namespace quern::layout
