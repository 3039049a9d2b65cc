// What the curve editor does to a curve.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/patch/lane.h"

namespace quern::ui {

/// A curve as the editor shows it: a height from 0 to 1 for each slice of the range.
using Levels = std::vector<float>;

/// The weight of a slice at full height. Small whole weights keep a link short.
inline constexpr double top_weight = 31;

/// One slice for each value of a draw with few values, and otherwise enough to draw on.
int slices_for(const Draw& draw);
/// An empty curve is level. The highest weight is `top`, or for 0 nearly at full height.
Levels levels_of(std::span<const double> curve, int slices, double top = 0);
std::vector<double> weights_of(const Levels& levels);

/// Sets the slices between two points of the unit square to the line that joins them.
void draw_line(Levels& levels, Point from, Point to);
/// Moves the curve by shares of the width and the height. What leaves at one side is lost.
Levels moved(const Levels& levels, double across, double up);
/// Stretches it about a place, by factors in width and in height.
Levels scaled(const Levels& levels, double centre, double wider, double taller);
Levels smoothed(const Levels& levels);
/// Peaks become valleys.
Levels inverted(const Levels& levels);

enum class StockCurve : std::uint8_t { bell, peak, rising, falling, ends, comb };
Levels stock_curve(StockCurve shape, int slices);

}  // namespace quern::ui
