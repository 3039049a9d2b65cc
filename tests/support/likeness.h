// How close a sound is to the one that it was analysed from.
#pragma once

#include "engine/base/audio.h"

namespace quern::test {

/// Signal over residual in dB, over the whole of `render`. A mono original stands for both
/// channels, and is silent past its end.
double srr_db(const Audio& original, const Audio& render);

/// The RMS difference in dB between the mean third-octave levels of two sounds, from 25 Hz up, over
/// the bands within 30 dB of the original's strongest. The overall level counts too.
double third_octave_distance_db(const Audio& original, const Audio& other);

}  // namespace quern::test
