#pragma once

#include "app/ui/kit/box.h"
#include "engine/analysis/tone_study.h"

namespace quern::ui {

/// The predicted lines over the measured spectrum, on an even scale of frequency that fits them.
/// Lines past Nyquist are drawn in red where they fold back to.
void spectrum_plot(Box box, const ToneStudy& study, double rate);

}  // namespace quern::ui
