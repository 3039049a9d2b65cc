// What places a grain in the field.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/grain/grain.h"
#include "engine/patch/patch.h"

namespace quern::ui {

enum class Axis : std::uint8_t { time, pan, pitch, position, duration, gain, source };

/// In a ring, `across` is the angle (pan) and `up` does not count.
struct Axes {
  Axis across = Axis::time;
  Axis up = Axis::pitch;
  bool ring = false;
  bool operator==(const Axes&) const = default;
};

/// Axes along which the patch's grains differ, and a ring for three speakers or more.
Axes telling_axes(const Patch& patch);

/// Where a grain that began `age` seconds ago lies. Pitch is in semitones, for a wave from middle
/// C, and duration in octaves above a millisecond.
double coordinate(Axis axis, const Patch& patch, const Grain& grain, double age);
/// Moves a grain to a coordinate, as far as its lanes allow.
void move_grain(Axis axis, const Patch& patch, Grain& grain, double to);

/// What the axis shows, to hold the coordinates within `seen` with some room to spare.
Range axis_span(Axis axis, const Patch& patch, Range seen);

struct Tick {
  double at = 0;
  std::string label;
};
/// At most `most` round places within the span.
std::vector<Tick> axis_ticks(Axis axis, Range span, int most);

/// How much of the past the time axis shows.
inline constexpr double field_seconds = 4;

}  // namespace quern::ui
