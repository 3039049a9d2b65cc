// Sorts a sound's atoms into the groups that become a texture's streams.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/analysis/atom.h"

namespace quern {

/// What the laws of a texture are made from. Unlike an atom it has no phase.
struct Event {
  double time = 0;
  double frequency_hz = 0;
  double duration_ms = 0;
  double energy = 0;
  double pan = 0;
};

double total_energy(std::span<const Event> events);

struct EventGroup {
  std::string name;
  std::vector<Event> events;
  /// Rising. Where there are any, every event is at one of these frequencies.
  std::vector<double> partials_hz;
};

/// Long atoms that share at most `most_partials` frequencies make one group, and the rest go by
/// length. Atoms below hearing are left out, and so are groups too faint to matter.
std::vector<EventGroup> group_atoms(std::span<const Atom> atoms, double seconds, int most_partials);

}  // namespace quern
