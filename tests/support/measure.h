// Measurements of sound, in double precision with libm: nothing here shares code with the engine.
#pragma once

#include <span>
#include <vector>

namespace quern::test {

using Samples = std::span<const float>;

double decibels(double gain);
/// NaN if any sample is.
double peak(Samples x);
double rms(Samples x);
/// The largest difference between neighbours, which a click raises.
double largest_step(Samples x);
double largest_difference(Samples a, Samples b);
/// The level of a − reference against that of the reference, in dB.
double error_db(Samples a, Samples reference);

std::vector<float> sine(double hz, double rate, int frames, double amplitude = 1);
/// The amplitude of the component at `hz`, under a window whose side lobes lie below −160 dB. The
/// main lobe reaches 7 bins to each side. At 0 Hz it gives the mean.
double amplitude_at(Samples x, double hz, double rate);
/// The frequency of the strongest component within `reach_hz` of `near_hz`.
double frequency_near(Samples x, double near_hz, double reach_hz, double rate);
/// Amplitudes under the same window, from 0 to Nyquist. The length of `x` is a power of two.
std::vector<double> spectrum(Samples x);
/// The largest amplitude in spectrum(x) that lies clear of every frequency in `wanted_hz`.
double strongest_other(Samples x, std::span<const double> wanted_hz, double rate);

}  // namespace quern::test
