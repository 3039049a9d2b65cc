// What the engine tells the client.
#pragma once

#include <array>
#include <cstdint>

#include "engine/base/limits.h"
#include "engine/grain/grain.h"

namespace quern {

/// The engine's state, reported about 90 times a second. Plain data.
struct Meters {
  double clock = 0;     ///< Seconds of sound that the engine has made. It never stops or jumps.
  double position = 0;  ///< Seconds since the piece's start.
  double timeline = 0;  ///< Seconds on a patch's timeline, after its speed and its loop.
  double beats = 0;
  std::uint64_t started = 0;  ///< Grains since the engine began.
  std::uint64_t skipped = 0;  ///< Grains that a cap left out since play.
  std::uint32_t grains = 0;   ///< Sounding now, by nominal duration.
  std::uint32_t notes = 0;    ///< Keys that are down.
  std::uint32_t underruns = 0;
  std::uint32_t speakers = 2;
  float load = 0;          ///< Time spent over time played, smoothed. Past 1 the sound breaks up.
  float limiter_gain = 1;  ///< The least since the last report.
  std::array<float, limits::speakers> peak{};  ///< Of each speaker, falling by 20 dB a second.
  std::array<float, 2> input_peak{};
  std::uint8_t playing = 0;  ///< 0 again once a piece that ends has ended.
  std::uint8_t frozen = 0;
  std::uint8_t edit_waiting = 0;  ///< For its beat or bar.
  std::uint8_t auditioning = 0;
  std::uint32_t cues = 0;  ///< How many plays, stops and seeks the engine has obeyed.
  /// The step that each lane of each stream read last.
  std::array<PerLane<std::uint8_t>, limits::streams> steps{};
};

/// A grain that the engine played. Its values are rounded to floats on the way.
struct GrainEvent {
  double clock = 0;  ///< Its onset on Meters::clock.
  float weight = 1;  ///< How many grains it stands for: a dense stream sends a fair sample.
  Grain grain;
  PerLane<std::uint8_t> steps;  ///< The step that each lane used.
};

}  // namespace quern
