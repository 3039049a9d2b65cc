// A lane gives one parameter a value for each grain.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/grain/envelope.h"
#include "engine/grain/parameters.h"

namespace quern {

/// x′ = (a·x + c) mod m, for 2 ≤ m ≤ 2^32. Its first value is the seed.
struct Lcg {
  std::uint64_t a = 5;
  std::uint64_t c = 3;
  std::uint64_t m = 16;
  std::uint64_t seed = 1;
  bool operator==(const Lcg&) const = default;
};

/// A draw's range and curve at one moment of the timeline. Equal ends make a keyframed value,
/// moving ends a tendency mask, and changing curves an evolving distribution.
struct Keyframe {
  double time = 0;  ///< Seconds on the timeline.
  Range range;
  std::vector<double> curve;  ///< Empty: even.
  bool operator==(const Keyframe&) const = default;
};

/// Generator → probability curve → range → quantiser.
struct Draw {
  Range range;
  std::vector<double> curve;  ///< Weights over equal slices of the range. Empty: even.
  double quantize = 0;        ///< 0: continuous.
  std::optional<Lcg> lcg;     ///< None: a long-period generator.
  bool log = false;
  double clock_hz = 0;  ///< Draws at this rate and holds between. 0: draws for each grain.
  bool glide = false;   ///< On its own clock, moves in a line from each value to the next.
  /// In time order. With any, they stand in for `curve` and `range`, which then only anchors the
  /// quantiser's grid and spans the editor.
  std::vector<Keyframe> keyframes;
  bool operator==(const Draw&) const = default;
};

/// A number, or a draw.
struct Step {
  double value = 0;  ///< 0 where there is a draw.
  std::optional<Draw> draw;
  bool operator==(const Step&) const = default;
};

enum class LfoShape : std::uint8_t { sine, triangle, saw, square };

/// Runs from −1 to 1.
struct Lfo {
  LfoShape shape = LfoShape::sine;
  double hz = 1;
  double beats = 0;  ///< The period in beats, in place of `hz`. 0: free.
  double phase = 0;  ///< Degrees.
  bool operator==(const Lfo&) const = default;
};

enum class Mapping : std::uint8_t {
  scale,       ///< factor·x + shift
  reciprocal,  ///< factor/x + shift
  points,      ///< Straight lines between points; the end values hold outside them.
};

/// What a followed value does to the value of the lane's own step.
enum class Combine : std::uint8_t { replace, add, multiply };

/// Makes a lane depend on another lane's value for the same grain, or on an LFO.
struct Follow {
  std::optional<LaneId> lane;  ///< None: the LFO.
  Lfo lfo;
  Mapping mapping = Mapping::scale;
  double factor = 1;
  double shift = 0;
  std::vector<Point> points;
  Combine combine = Combine::replace;
  bool operator==(const Follow&) const = default;
};

/// Snaps `pitch` or `frequency` to the nearest degree of a scale.
struct Tuning {
  std::string name;           ///< A built-in scale, or the title of the one in `cents`.
  std::vector<double> cents;  ///< Degrees above the root; the last is the period. Empty: built in.
  double root = 0;            ///< Semitones: from no transposition, or from middle C for Hz.
  bool operator==(const Tuning&) const = default;
};

/// Step, then follow, then tuning, then the parameter's allowed range.
struct Lane {
  std::vector<Step> steps;  ///< At least one.
  std::optional<Follow> follow;
  std::optional<Tuning> tuning;
  bool locked = false;  ///< The dice and Mutate leave it alone.
  bool operator==(const Lane&) const = default;
};

inline Lane fixed_lane(double value) { return {.steps = {Step{.value = value}}}; }
inline Lane drawn_lane(Draw draw) { return {.steps = {Step{.draw = std::move(draw)}}}; }

}  // namespace quern
