#pragma once

#include "engine/grain/grain.h"
#include "engine/grain/voice.h"

namespace quern {

/// The grain's fourth-order Butterworth filters, by the prewarped bilinear transform.
Filter design_filter(const Grain& grain, double rate);

}  // namespace quern
