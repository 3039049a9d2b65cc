// Selecting atoms and changing them. Edits keep the atoms' order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "engine/analysis/atom.h"

namespace quern {

inline constexpr Range unbounded{-std::numeric_limits<double>::infinity(),
                                 std::numeric_limits<double>::infinity()};

/// The atoms within all four ranges, ends included.
struct Region {
  Range time = unbounded;  ///< Of the atom's centre, in seconds.
  Range frequency_hz = unbounded;
  Range duration_ms = unbounded;
  Range gain_db = unbounded;
  bool operator==(const Region&) const = default;

  [[nodiscard]] bool holds(const Atom& atom) const;
};

enum class AtomAction : std::uint8_t {
  mute,
  solo,       ///< Mutes everything outside the region.
  stretch,    ///< Multiplies lengths, and times from the region's start, by `amount`.
  transpose,  ///< By `amount` semitones.
  thin,       ///< Keeps the share `amount`, chosen at random but the same every time.
};

struct AtomEdit {
  AtomAction action = AtomAction::mute;
  Region region;
  double amount = 1;
  bool operator==(const AtomEdit&) const = default;
};

std::size_t count_in(std::span<const Atom> atoms, const Region& region);
/// The atoms after each of `edits` in turn.
std::vector<Atom> edited(std::span<const Atom> atoms, std::span<const AtomEdit> edits);
/// How long a sound of `seconds` is after them, without the tails of its last atoms.
double length_after(double seconds, std::span<const AtomEdit> edits);

}  // namespace quern
