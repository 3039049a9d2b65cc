#include "engine/grain/parameters.h"

namespace quern {
namespace {

using enum Taper;

// clang-format off
constexpr std::array<Parameter, lane_count> table{{
  {"ticks", "Wait", "ticks", {1, 65536}, 8, {1, 64}, whole, 1,
   "Wait after this grain, in 1/32 beats, with the ticks trigger"},
  {"density", "Density", "grains/s", {0.01, 96000}, 20, {0.5, 2000}, log, 0,
   "Grains a second, with the periodic and poisson triggers"},
  {"chance", "Chance", "", {0, 1}, 1, {0, 1}, linear, 0.01,
   "Probability that the grain sounds; lanes advance either way"},
  {"copies", "Copies", "", {1, 64}, 1, {1, 8}, whole, 1,
   "Grains for each trigger; they share source, position, offset and duration"},
  {"delay", "Delay", "ms", {0, 60000}, 0, {0, 1000}, linear, 1,
   "Added to the onset after the place to read is fixed"},
  {"source", "Source", "", {0, 255}, 0, {0, 3}, whole, 1,
   "Which source the grain reads, from 0"},
  {"envelope", "Envelope", "", {0, 63}, 0, {0, 3}, whole, 1,
   "Which envelope shapes the grain, from 0"},
  {"channel", "Channel", "", {0, 16}, 0, {0, 2}, whole, 1,
   "One channel of the source, from 1; 0 takes them all"},
  {"position", "Position", "", {0, 1}, 0, {0, 1}, linear, 0.001,
   "Where reading starts; for a live source, how far back"},
  {"offset", "Offset", "ms", {-3600000, 3600000}, 0, {0, 1000}, linear, 1,
   "Added to the position; for a live source, further back"},
  {"duration", "Duration", "ms", {0.02, 30000}, 100, {1, 2000}, log, 0,
   "Length of the grain"},
  {"pitch", "Pitch", "st", {-72, 72}, 0, {-24, 24}, linear, 0.1,
   "Transposition in semitones"},
  {"glide", "Glide", "st", {-72, 72}, 0, {-24, 24}, linear, 0.1,
   "Pitch change from the grain's start to its end"},
  {"frequency", "Frequency", "Hz", {0, 96000}, 440, {20, 12000}, log, 0,
   "Frequency of a wave source, and the reference for modulation"},
  {"phase", "Phase", "°", {-360, 360}, 0, {0, 360}, linear, 1,
   "Phase of a wave at the grain's start, as that of a sine"},
  {"gain", "Gain", "dB", {-200, 48}, 0, {-48, 6}, linear, 0.1,
   "Level of the grain"},
  {"pan", "Pan", "", {-1, 1}, 0, {-1, 1}, linear, 0.01,
   "Left to right, or once round a ring of speakers"},
  {"distance", "Distance", "", {0, 1}, 1, {0, 1}, linear, 0.01,
   "From the middle of the room (0) out to the speakers (1)"},
  {"reverse", "Reverse", "", {0, 1}, 0, {0, 1}, whole, 1,
   "Read the sound backward from its starting place"},
  {"envelope_reverse", "Flip envelope", "", {0, 1}, 0, {0, 1}, whole, 1,
   "Read the envelope backward"},
  {"lowpass", "Low-pass", "Hz", {0, 96000}, 0, {20, 20000}, log, 0,
   "Cutoff of the grain's 24 dB/octave low-pass; 0 is off"},
  {"highpass", "High-pass", "Hz", {0, 96000}, 0, {20, 20000}, log, 0,
   "Cutoff of the grain's 24 dB/octave high-pass; 0 is off"},
  {"mod_ratio", "Mod ratio", "×", {0, 64}, 0, {0, 8}, linear, 0.01,
   "The modulator's frequency as a multiple of the grain's"},
  {"mod_hz", "Mod frequency", "Hz", {-96000, 96000}, 0, {0, 2000}, linear, 1,
   "Added to the modulator's frequency"},
  {"mod_amount", "Mod amount", "", {0, 96000}, 0, {0, 10}, linear, 0.01,
   "Index for AM and RM, deviation in Hz for FM, radians for PM"},
  {"drive", "Drive", "", {0, 1}, 1, {0, 1}, linear, 0.01,
   "Amplitude into the stream's shaper"},
  {"resonance", "Resonance", "", {0, 1}, 0, {0, 1}, linear, 0.01,
   "Peak at the filters' cutoffs: 0 is Butterworth, 1 adds 24 dB"},
  {"jitter", "Jitter", "", {0, 1}, 0, {0, 1}, linear, 0.01,
   "Random change of the wait after this grain, as a share of it"},
  {"stretch", "Stretch", "×", {0.0625, 16}, 1, {0.25, 8}, log, 0,
   "Lengthens the grain and keeps its pitch and content"},
  {"bandwidth", "Bandwidth", "Hz", {0, 20000}, 0, {0, 500}, linear, 1,
   "Damps the grain by exp(−π·bandwidth·t), as a formant of that width"},
}};
// clang-format on

}  // namespace

const Parameter& parameter(LaneId lane) { return table[static_cast<std::size_t>(lane)]; }

std::optional<LaneId> lane_named(std::string_view name) {
  for (const LaneId lane : all_lanes) {
    if (parameter(lane).name == name) {
      return lane;
    }
  }
  return std::nullopt;
}

}  // namespace quern
