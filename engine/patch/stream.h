#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/grain/voicing.h"
#include "engine/patch/lane.h"

namespace quern {

/// When grains start. The `jitter` lane makes any of the first three quasi-synchronous.
enum class Trigger : std::uint8_t {
  periodic,
  ticks,
  poisson,
  crossings,  ///< At the upward zero crossings of the source `signal`.
  pitch,      ///< Once for each period of the recording at the playhead, transposed by `pitch`.
  manual,     ///< Only injected grains.
};

/// How the playhead goes through the source.
enum class Order : std::uint8_t {
  sequential,
  semi_sequential,  ///< Each grain strays by up to one slice.
  shuffled,         ///< Every slice once in each pass, in a new order.
  random,           ///< Each grain starts at any slice.
};

enum class ShaperForm : std::uint8_t { polynomial, harmonics };

struct Shaper {
  ShaperForm form = ShaperForm::harmonics;
  std::vector<double> terms;  ///< d0, d1, … of a polynomial, or h1, h2, … of harmonics.
  bool operator==(const Shaper&) const = default;
};

/// Makes a stream an instrument: silent until notes play it, each with a run of its own.
struct Notes {
  double root = 60;  ///< The MIDI note that does not transpose.
  double attack_ms = 10;
  double decay_ms = 200;
  double sustain = 0.8;
  double release_ms = 300;
  double bend = 2;  ///< Semitones at the wheel's end.
  int channel = 0;  ///< From 1. 0: any.
  bool operator==(const Notes&) const = default;
};

struct Stream {
  std::string name;
  Trigger trigger = Trigger::periodic;
  int signal = 0;
  PerLane<std::optional<Lane>> lanes;  ///< None: the default.

  double level = 0;  ///< dB, added to each grain's gain.
  bool mute = false;
  bool solo = false;
  bool locked = false;
  bool normalize = false;
  int max_grains = 0;  ///< 0: no cap of its own.

  double start = 0;   ///< Seconds on the timeline.
  double length = 0;  ///< 0: to the end.

  double scan = 0;
  Order order = Order::sequential;
  int slices = 16;

  Interpolation interpolation = Interpolation::cubic;
  Modulation modulation = Modulation::none;
  std::optional<int> modulator;  ///< A source. None: a sine.
  bool envelope_scales_mod = false;
  bool envelope_scales_drive = false;
  std::optional<Shaper> shaper;
  std::optional<Notes> notes;

  bool operator==(const Stream&) const = default;
};

/// Whether one of the streams is heard, after mute and solo.
inline bool is_audible(const Stream& stream, const std::vector<Stream>& streams) {
  const auto is_solo = [](const Stream& other) { return other.solo; };
  return !stream.mute && (stream.solo || std::none_of(streams.begin(), streams.end(), is_solo));
}

}  // namespace quern
