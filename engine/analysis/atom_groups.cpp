#include "engine/analysis/atom_groups.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double lowest_hz = 16;
/// A shorter atom, or one of fewer cycles, has no clear pitch.
constexpr double pitched_ms = 120;
constexpr double pitched_cycles = 16;
/// Pitched atoms are pooled in steps of 10 cents, and a partial takes two steps to each side.
constexpr double steps_per_octave = 120;
constexpr int partial_reach = 2;
/// Partials count only if they hold this share of the pitched energy. In noise they do not.
constexpr double tonal_share = 0.6;
constexpr double faintest_partial = 1e-4;
constexpr double faintest_group = 1e-4;

struct LengthClass {
  const char* name;
  double from_ms;
};
constexpr std::array<LengthClass, 4> length_classes{
    {{"Clicks", 0}, {"Short", 8}, {"Medium", 40}, {"Long", 200}}};

/// The share of a Hann grain's energy that comes after `t`, from 0 to 1.
double energy_after(double t) {
  return 1 - t + (math::sin_turns(t) * 2 / 3 - math::sin_turns(2 * t) / 12) / math::pi;
}

Event event_of(const Atom& atom, double seconds) {
  const double unheard = std::clamp(-atom.time / atom.seconds(), 0.0, 1.0);
  // An atom of less than half a cycle is a pulse, whose spectrum its length decides.
  return {std::clamp(atom.time, 0.0, seconds), std::max(atom.frequency_hz, 0.5 / atom.seconds()),
          atom.duration_ms, atom.energy() * energy_after(unheard), atom.pan};
}

bool pitched(const Event& event) {
  return event.duration_ms >= pitched_ms &&
         event.frequency_hz * event.duration_ms * 0.001 >= pitched_cycles;
}

int step_of(const Event& event) {
  return static_cast<int>(std::lround(math::log2(event.frequency_hz) * steps_per_octave));
}

/// The partial's frequency, for each step that belongs to one.
std::map<int, double> find_partials(const std::vector<Event>& events, int most) {
  struct Pool {
    double energy = 0;
    double moment = 0;
  };
  std::map<int, Pool> pools;
  double total = 0;
  for (const Event& event : events) {
    if (pitched(event)) {
      Pool& pool = pools[step_of(event)];
      pool.energy += event.energy;
      pool.moment += event.energy * event.frequency_hz;
      total += event.energy;
    }
  }

  std::map<int, double> partials;
  double held = 0;
  for (int count = 0; count < most && !pools.empty(); ++count) {
    const auto strongest = std::max_element(pools.begin(), pools.end(), [](auto& a, auto& b) {
      return a.second.energy < b.second.energy;
    });
    if (strongest->second.energy < faintest_partial * total) {
      break;
    }
    const double hz = strongest->second.moment / strongest->second.energy;
    const int middle = strongest->first;
    for (int step = middle - partial_reach; step <= middle + partial_reach; ++step) {
      if (const auto pool = pools.find(step); pool != pools.end()) {
        held += pool->second.energy;
        partials[step] = hz;
        pools.erase(pool);
      }
    }
  }
  return held >= tonal_share * total ? partials : std::map<int, double>{};
}

}  // namespace

double total_energy(std::span<const Event> events) {
  double energy = 0;
  for (const Event& event : events) {
    energy += event.energy;
  }
  return energy;
}

std::vector<EventGroup> group_atoms(std::span<const Atom> atoms, double seconds,
                                    int most_partials) {
  std::vector<Event> events;
  for (const Atom& atom : atoms) {
    if (const Event event = event_of(atom, seconds);
        event.frequency_hz >= lowest_hz && event.energy > 0) {
      events.push_back(event);
    }
  }

  const std::map<int, double> partials = find_partials(events, most_partials);
  std::vector<EventGroup> groups{{.name = "Partials"}};
  for (const auto& [step, hz] : partials) {
    if (groups[0].partials_hz.empty() || hz > groups[0].partials_hz.back()) {
      groups[0].partials_hz.push_back(hz);
    }
  }
  for (const LengthClass& length_class : length_classes) {
    groups.push_back({.name = length_class.name});
  }
  for (Event event : events) {
    if (const auto partial = partials.find(step_of(event));
        pitched(event) && partial != partials.end()) {
      event.frequency_hz = partial->second;
      groups[0].events.push_back(event);
      continue;
    }
    const auto reached = std::count_if(
        length_classes.begin(), length_classes.end(),
        [&](const LengthClass& length_class) { return event.duration_ms >= length_class.from_ms; });
    groups[static_cast<std::size_t>(reached)].events.push_back(event);
  }

  const double total = total_energy(events);
  std::erase_if(groups, [&](const EventGroup& group) {
    return total_energy(group.events) <= faintest_group * total;
  });
  return groups;
}

}  // namespace quern
