// A sound's atoms cancel each other's skirts, and a texture's grains, with their random phases, do
// not. So the same energy at the same frequencies does not yet give the same spectrum.
#pragma once

#include <array>
#include <span>

#include "engine/analysis/atom.h"
#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

/// In thirds of an octave from 20 Hz to 20 kHz.
using BandEnergies = std::array<double, 31>;

/// Of the atoms' render.
Result<BandEnergies> band_energies(std::span<const Atom> atoms);

/// Moves the levels by which each stream's `gain` follows `frequency`, so that a pass of the
/// timeline has about the wanted energies, skirts included.
void fit_spectrum(Patch& texture, const BandEnergies& wanted);

}  // namespace quern
