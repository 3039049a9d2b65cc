// An address names one number, switch or choice of a patch, by the keys of the patch file:
//
//   tempo   seed   speakers   master/gain   master/limiter   master/reverb/mix   live/dry
//   timeline/length   sources/1/wave   sources/2/live   sources/1/harmonics/3
//   envelopes/0/shape   envelopes/0/attack   envelopes/1/points/2/1
//   streams/0/level   streams/0/trigger   streams/0/modulator (−1: a sine)
//   streams/0/notes (a switch)   streams/0/notes/attack
//   streams/0/shaper (a switch)  streams/0/shaper/form   streams/0/shaper/terms/2
//
// Below streams/0/lanes/pitch:
//
//   locked   steps/2   steps/2/range/0   steps/2/quantize   steps/2/scale (linear, log)
//   steps/2/clock   steps/2/glide   steps/2/curve/5   steps/2/lcg (a switch)   steps/2/lcg/a
//   steps/2/keyframes/0/time   steps/2/keyframes/0/range/1
//   follow (a switch)   follow/lane (0: the LFO, then the lanes)   follow/factor   follow/shift
//   follow/mapping   follow/combine   follow/lfo/shape   follow/lfo/hz   follow/lfo/beats
//   tuning (a switch)   tuning/root
//
// Any other key is the member's name without its unit. A lane's own address stands for its first
// step. A lane at its default can be read, and setting it adds it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/patch/names.h"
#include "engine/patch/patch.h"
#include "engine/patch/values.h"

namespace quern {

enum class ControlKind : std::uint8_t { number, toggle, choice };

/// All that a widget needs. Its texts last as long as the program.
struct Control {
  ControlKind kind = ControlKind::number;
  /// For this patch: an index lane's range ends at the last source or envelope.
  Parameter parameter{};
  Names choices;
  double value = 0;  ///< 0 or 1 for a switch, an index for a choice, the middle of a draw.
};

/// None where the address names nothing in this patch. Quick enough for every widget in every
/// frame.
std::optional<Control> describe(const Patch& patch, std::string_view address);
std::optional<double> get_value(const Patch& patch, std::string_view address);

/// Holds the value within its range, without snapping it, and moves what must move with it: the
/// other end of a range, or an LCG's seed. Setting a step that is a draw makes it a number. It does
/// not validate the patch, so a cycle among lanes is the caller's to refuse.
Status set_value(Patch& patch, std::string_view address, double value);

/// "streams/0", "streams/0/lanes/pitch" and "streams/0/lanes/pitch/steps/2".
std::string stream_address(int stream);
std::string lane_address(int stream, LaneId lane);
std::string step_address(int stream, LaneId lane, int step);

}  // namespace quern
