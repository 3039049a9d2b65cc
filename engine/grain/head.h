// The arithmetic of a Head, for those who set one up and those who move it.
#pragma once

#include <cmath>
#include <cstdint>

#include "engine/dsp/math.h"
#include "engine/grain/voice.h"

namespace quern {

inline float sinusoid_recurrence(double cycles_per_frame) {
  return static_cast<float>(2 * math::cos_turns(sinusoid_stride * cycles_per_frame));
}

/// Drops the whole cycles.
inline std::int64_t fixed_cycles(double cycles) {
  const auto half = static_cast<std::int64_t>((cycles - std::floor(cycles + 0.5)) * 0x1p63);
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(half) << 1);
}

inline std::int64_t fixed_samples(double samples) {
  return static_cast<std::int64_t>(samples * one_sample);
}

inline std::int64_t wrapped(std::int64_t position, std::int64_t length) {
  if (static_cast<std::uint64_t>(position) < static_cast<std::uint64_t>(length)) {
    return position;
  }
  position %= length;
  return position < 0 ? position + length : position;
}

/// Whether a head that is not on a wave can go this far without wrapping.
inline bool stays_within(const Head& head, std::int64_t distance) {
  return static_cast<std::uint64_t>(head.position + distance) <
         static_cast<std::uint64_t>(head.length);
}

/// `frames` steps on, wrapping by overflow.
inline std::int64_t stepped(std::int64_t position, std::int64_t step, int frames) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(position) +
                                   static_cast<std::uint64_t>(step) * frames);
}

/// Takes `frames` steps.
inline void advance(Head& head, int frames) {
  const std::int64_t moved = stepped(head.position, head.step, frames);
  head.position = head.on_wave() ? moved : wrapped(moved, head.length);
}

/// Moves by any number of cycles or samples.
inline void shift(Head& head, double distance) {
  if (head.on_wave()) {
    head.position = stepped(head.position, fixed_cycles(distance), 1);
    return;
  }
  if (!(std::abs(distance) < 0x1p30)) {
    const double length = static_cast<double>(head.length) / one_sample;
    distance = std::isfinite(distance) ? std::fmod(distance, length) : 0;
  }
  head.position = wrapped(head.position + fixed_samples(distance), head.length);
}

/// In cycles or samples a frame.
inline void set_speed(Head& head, double speed) {
  // Far past anything audible, and small enough that a quantum of steps cannot overflow.
  constexpr double fastest = 0x1p22;
  head.step = head.on_wave() ? fixed_cycles(speed)
                             : fixed_samples(std::abs(speed) < fastest ? speed : fastest);
}

/// How far a head gets in `frames` if it starts at speed 1 and grows by e^glide a frame.
inline double glided(double glide, double frames) {
  const double x = glide * frames;
  return std::abs(x) < 1e-4 ? frames * (1 + x / 2 + x * x / 6) : (math::exp(x) - 1) / glide;
}

}  // namespace quern
