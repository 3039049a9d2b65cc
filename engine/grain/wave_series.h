// The harmonics behind the waves of prepare_wave.
#pragma once

#include <span>
#include <vector>

#include "engine/grain/source.h"

namespace quern {

/// The amplitudes, from harmonic 1 up, of what a steady grain of a saw, square, triangle or impulse
/// plays at this speed. They are those of sines, and for the impulse of cosines.
std::vector<double> classic_harmonics(Wave wave, double cycles_per_frame);

/// The peak of a sum of sines, by which Wave::harmonics is divided.
double harmonics_peak(std::span<const double> harmonics);

}  // namespace quern
