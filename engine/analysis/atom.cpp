#include "engine/analysis/atom.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

Grain to_grain(const Atom& atom) {
  Grain grain = default_grain();
  grain.time = atom.time;
  grain[LaneId::duration] = atom.duration_ms;
  grain[LaneId::frequency] = atom.frequency_hz;
  grain[LaneId::phase] = atom.phase_degrees;
  grain[LaneId::gain] = atom.gain_db;
  grain[LaneId::pan] = atom.pan;
  return grain;
}

}  // namespace

double cosine_excess(double cycles) {
  // The transform of the squared window, at twice the frequency.
  const double bins = 2 * cycles;
  if (bins >= 3) {
    return 0;
  }
  // The poles at whole numbers cancel zeros of the sine, so keep just clear of them.
  const double x = bins + (std::abs(bins - std::round(bins)) < 1e-5 ? 2e-5 : 0);
  return math::sin_turns(x / 2) / (math::pi * x * (1 - x * x) * (1 - x * x / 4));
}

double Atom::energy() const {
  // The mean square of a Hann window is 3/8, and that of a sine 1/2.
  const double mean = math::db_to_gain(2 * gain_db) * seconds() * 3 / 16;
  const double cycles = frequency_hz * seconds();
  return mean * (1 - cosine_excess(cycles) * math::cos_turns(cycles + phase_degrees / 180));
}

std::vector<Grain> to_grains(std::span<const Atom> atoms) {
  std::vector<Atom> ordered(atoms.begin(), atoms.end());
  std::stable_sort(ordered.begin(), ordered.end(),
                   [](const Atom& a, const Atom& b) { return a.time < b.time; });
  std::vector<Grain> grains(ordered.size());
  std::transform(ordered.begin(), ordered.end(), grains.begin(), to_grain);
  return grains;
}

}  // namespace quern
