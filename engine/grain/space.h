#pragma once

#include <span>

namespace quern {

/// The gain of a mono grain on each speaker, for as many speakers as `gains` has.
void speaker_gains(double pan, double distance, std::span<float> gains);

}  // namespace quern
