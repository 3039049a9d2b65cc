#pragma once

namespace quern {

/// The impulse response, at `x` samples from its centre, of a low-pass that reaches `half_length`
/// samples to each side. It is a sinc under a Kaiser window: `cutoff` is in cycles a sample, and
/// the stop band lies 100 dB down from 1.6/half_length above it.
double kaiser_lowpass(double x, double cutoff, double half_length);

}  // namespace quern
