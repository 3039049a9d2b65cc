#pragma once

#include "app/ui/inspector/curve_tools.h"
#include "app/ui/inspector/histogram.h"
#include "app/ui/kit/press.h"

namespace quern::ui {

/// The selected draw's probability curve, over a histogram of what it has given.
class CurveEditor {
 public:
  void draw(Context& context, const Draw& draw, Column& column, float height);

 private:
  enum class Tool : std::uint8_t { draw, line, move, scale };

  [[nodiscard]] Levels shown_levels(Context& context, const Draw& draw) const;
  void use_tool(const Press& press, Box plot, Levels& levels);
  void draw_tools(Context& context, const Levels& levels, Column& column);
  /// False where the curve would have no weight.
  bool commit(Context& context, const Levels& levels);

  Histogram histogram_;
  Tool tool_ = Tool::draw;
  Levels before_;  ///< When the gesture began.
  Levels during_;
  Point last_;
  std::vector<double> written_;  ///< The editor's own last curve, which keeps its height.
};

}  // namespace quern::ui
