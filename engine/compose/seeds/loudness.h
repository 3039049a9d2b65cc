#pragma once

#include "engine/patch/stream.h"

namespace quern::seeds {

/// The level on each of two speakers of a stream that reads a source of 0 dB RMS, if its grains'
/// powers add up. It is worked out from the lanes alone, and ignores filters and curves.
double expected_db(const Stream& stream, double tempo, double envelope_power);

}  // namespace quern::seeds
