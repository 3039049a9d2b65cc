#include "engine/analysis/atom_edits.h"

#include <algorithm>
#include <cmath>

#include "engine/base/bits.h"
#include "engine/dsp/math.h"
#include "engine/dsp/random.h"

namespace quern {
namespace {

bool within(double value, Range range) { return value >= range.low && value <= range.high; }

double allowed(LaneId lane, double value) {
  return std::clamp(value, parameter(lane).allowed.low, parameter(lane).allowed.high);
}

/// Moves the atom's centre and length, and keeps the phase that its sine has on the sound's own
/// clock. Atoms that made one steady tone together then still do.
void stretch(Atom& atom, double origin, double factor) {
  const double centre = origin + (atom.centre() - origin) * factor;
  atom.duration_ms = allowed(LaneId::duration, atom.duration_ms * factor);
  const double time = centre - atom.seconds() / 2;
  atom.phase_degrees =
      std::fmod(atom.phase_degrees + 360 * atom.frequency_hz * (time - atom.time), 360);
  atom.time = time;
}

/// The same for the frequency.
void transpose(Atom& atom, double semitones) {
  const double hz =
      allowed(LaneId::frequency, atom.frequency_hz * math::semitones_to_ratio(semitones));
  atom.phase_degrees =
      std::fmod(atom.phase_degrees + 360 * (hz - atom.frequency_hz) * atom.time, 360);
  atom.frequency_hz = hz;
}

/// Changes the atom, and says whether it stays.
bool apply(const AtomEdit& edit, std::size_t edit_number, Atom& atom) {
  if (!edit.region.holds(atom)) {
    return edit.action != AtomAction::solo;
  }
  switch (edit.action) {
    case AtomAction::mute:
      return false;
    case AtomAction::solo:
      break;
    case AtomAction::stretch:
      stretch(atom, std::max(0.0, edit.region.time.low), edit.amount);
      break;
    case AtomAction::transpose:
      transpose(atom, edit.amount);
      break;
    case AtomAction::thin:
      // By time alone, so that the two halves of a stereo pair stay or go together.
      return unit_interval(random_bits(bits_as<std::uint64_t>(atom.time), edit_number)) <
             edit.amount;
  }
  return true;
}

}  // namespace

bool Region::holds(const Atom& atom) const {
  return within(atom.centre(), time) && within(atom.frequency_hz, frequency_hz) &&
         within(atom.duration_ms, duration_ms) && within(atom.gain_db, gain_db);
}

std::size_t count_in(std::span<const Atom> atoms, const Region& region) {
  return static_cast<std::size_t>(
      std::count_if(atoms.begin(), atoms.end(), [&](const Atom& a) { return region.holds(a); }));
}

std::vector<Atom> edited(std::span<const Atom> atoms, std::span<const AtomEdit> edits) {
  std::vector<Atom> result;
  result.reserve(atoms.size());
  for (Atom atom : atoms) {
    bool stays = true;
    for (std::size_t i = 0; stays && i < edits.size(); ++i) {
      stays = apply(edits[i], i, atom);
    }
    if (stays) {
      result.push_back(atom);
    }
  }
  return result;
}

double length_after(double seconds, std::span<const AtomEdit> edits) {
  for (const AtomEdit& edit : edits) {
    const double origin = std::max(0.0, edit.region.time.low);
    if (edit.action == AtomAction::stretch && origin < seconds) {
      const double end = origin + (std::min(seconds, edit.region.time.high) - origin) * edit.amount;
      seconds = edit.region == Region{} ? end : std::max(seconds, end);
    }
  }
  return seconds;
}

}  // namespace quern
