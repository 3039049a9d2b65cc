// What happens to a step's value before the grain gets it: the follow, then the tuning.
#pragma once

#include "engine/grain/grain.h"
#include "engine/sequence/clock.h"
#include "engine/sequence/image.h"

namespace quern {

/// `grain` holds the trigger's time, and the value of the lane that this one follows.
double reshaped_value(image::Block block, const image::Lane& lane, double value, const Grain& grain,
                      const Clock& clock);

}  // namespace quern
