#pragma once

#include "app/ui/context.h"
#include "app/ui/kit/paint.h"

namespace quern::ui {

/// A recording's waveform, a few cycles of a wave, or the live buffer with now at the right.
void draw_source_picture(Context& context, int source, Box box, Colour colour);

/// The length of a recording or of a live buffer. 0 for a wave, and until it is known.
double source_seconds(Context& context, int source);

}  // namespace quern::ui
