// Built-in scales and Scala files.
#pragma once

#include <span>
#include <string_view>

#include "engine/base/result.h"
#include "engine/patch/lane.h"
#include "engine/patch/names.h"

namespace quern {

inline constexpr double smallest_period_cents = 1;

/// chromatic, major, minor, harmonic_minor, melodic_minor, dorian, phrygian, lydian, mixolydian,
/// locrian, major_pentatonic, minor_pentatonic, blues, whole_tone, octatonic, hirajoshi, hijaz,
/// major_triad, minor_triad, fifths, octaves, quarter_tone, just_major, harmonic, slendro, pelog,
/// bohlen_pierce.
Names scale_names();

/// The degrees in cents above the root, of a built-in scale or of the tuning's own. The last is the
/// period, above 0. As in Scala, the others may come in any order and lie outside the period.
/// Empty for an unknown name.
std::span<const double> scale_cents(const Tuning& tuning);

/// Reads the bytes of a Scala .scl file, in any encoding. An error starts with its line.
Result<Tuning> read_scala(std::string_view bytes, Warnings* warnings = nullptr);

}  // namespace quern
