#include "engine/analysis/atom.h"

#include <algorithm>

#include "engine/dsp/math.h"

namespace quern {

double Atom::energy() const {
  // The mean square of a Hann window is 3/8, and that of a sine 1/2.
  return math::db_to_gain(2 * gain_db) * seconds() * 3 / 16;
}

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

std::vector<Grain> to_grains(std::span<const Atom> atoms) {
  std::vector<Atom> ordered(atoms.begin(), atoms.end());
  std::stable_sort(ordered.begin(), ordered.end(),
                   [](const Atom& a, const Atom& b) { return a.time < b.time; });
  std::vector<Grain> grains(ordered.size());
  std::transform(ordered.begin(), ordered.end(), grains.begin(), to_grain);
  return grains;
}

}  // namespace quern
