#pragma once

#include "engine/grain/voicing.h"
#include "engine/patch/stream.h"

namespace quern {

/// What the renderer needs to know of a valid stream.
Voicing voicing_of(const Stream& stream);

}  // namespace quern
