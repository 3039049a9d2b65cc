// The SIMD kernels, as the renderer sees them. Every target does the same arithmetic on each
// sample, in the same order, so the width of its vectors never shows in the output.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "engine/dsp/ramp.h"
#include "engine/grain/renderer.h"
#include "engine/grain/voice.h"

namespace quern {

inline constexpr int widest_vector = 16;

/// One value for each frame of a run. Kernels work in whole vectors, and so past a run's end.
template <typename T>
struct alignas(64) RowOf {
  T values[quantum_frames + widest_vector];

  operator T*() { return values; }
  operator const T*() const { return values; }
};
using Row = RowOf<float>;

/// A speaker's sum. It reaches into the next quantum, so that a grain that starts late and is short
/// can be played in one run.
struct alignas(64) SpeakerSum {
  float values[2 * quantum_frames + widest_vector];
};

/// Voices whose channels wait to be filtered side by side.
struct FilterBatch {
  std::array<Row, widest_vector> rows;
  alignas(64) float frames[quantum_frames * widest_vector];  ///< A vector of rows for each frame.
  /// For each section to_low, to_band, keep, from_band, s and b; then whether the low-pass is on.
  alignas(64) float numbers[4 * 6 + 1][widest_vector];
  std::array<Voice*, widest_vector> voices;
  int voice_count;
  int row_count;
};

/// Everything that the kernels write to.
struct Workspace {
  int speakers = 2;
  std::array<SpeakerSum, limits::speakers> buses{};
  std::array<Ramp, group_count> groups{};

  std::uint32_t seen = 0;  ///< Keeps the compiler from dropping loads that only fill the cache.
  Arc arc{.step = -1};     ///< Of the last Hann window to start.
  Row envelope{};
  std::array<Row, 2> signal{};
  Row modulator{};
  Row bend{};   ///< How far each frame's reading lies off the head's straight line.
  Row glide{};  ///< The part of that which a glide causes, at speed 1.
  std::array<Row, 3> spare{};
  RowOf<std::int32_t> index{};
  RowOf<std::uint32_t> fraction{};
  FilterBatch batch{};
};

/// Adds one quantum of each voice to the buses, and marks those that are over. Voices without
/// filters are added in the order given, and so are those with.
using PlayVoices = void (*)(std::span<Voice* const> voices, Workspace& work);

/// The kernels for the best instruction set that this processor has.
PlayVoices choose_kernels();

}  // namespace quern
