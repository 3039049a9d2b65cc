// Pictures of rows of numbers. Each costs no more than its box is wide.
#pragma once

#include <functional>
#include <span>

#include "app/jobs/waveform.h"
#include "app/ui/kit/paint.h"

namespace quern::ui {

/// A line through `height(across)`, both from 0 to 1. With a `wash`, the area below is tinted.
void plot_line(Box box, const std::function<double(double across)>& height, Colour colour,
               float wash = 0, float thickness = 1.5F);
/// Equal bars, with `top` at the top of the box.
void plot_bars(Box box, std::span<const float> values, float top, Colour colour);
/// Thin bars about the middle line. `top` is the sample that reaches the edge; 0 takes the loudest.
void plot_waveform(Box box, std::span<const Peak> peaks, Colour colour, float top = 0);
/// A level meter from −60 dB to full scale, for an amplitude.
void plot_level(Box box, float amplitude);

}  // namespace quern::ui
