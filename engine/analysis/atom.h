// Gabor atoms: the Hann sine grains that a sound is taken apart into.
#pragma once

#include <span>
#include <vector>

#include "engine/grain/grain.h"

namespace quern {

/// τ seconds after `time`, an atom is gain·hann(τ/duration)·sin(2π·frequency·τ + phase), panned
/// over two speakers. It is plain data, in the units of the lanes.
struct Atom {
  double time = 0;  ///< Seconds. Negative where the atom is already sounding at the start.
  double duration_ms = 100;
  double frequency_hz = 440;
  double phase_degrees = 0;
  double gain_db = 0;
  double pan = 0;
  bool operator==(const Atom&) const = default;

  [[nodiscard]] double seconds() const { return duration_ms * 0.001; }
  [[nodiscard]] double centre() const { return time + seconds() / 2; }
  [[nodiscard]] double end() const { return time + seconds(); }
  /// The integral of its square over time, on both speakers together.
  [[nodiscard]] double energy() const;
};

/// The share by which a cosine about a Hann window's centre has more energy than the mean over all
/// phases, and a sine less. It runs from 1 with no cycles in the window to 0 past one and a half.
double cosine_excess(double cycles);

/// In time order. They play on a sine source with a Hann envelope, in stereo with no limiter.
std::vector<Grain> to_grains(std::span<const Atom> atoms);

}  // namespace quern
