#include "app/ui/inspector/point_editor.h"

#include "app/ui/kit/frame.h"
#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "engine/base/limits.h"
#include "engine/base/numbers.h"

namespace quern::ui {
namespace {

constexpr std::size_t most_handles = 128;

/// There is one pointer, so one point is dragged at a time.
struct Dragged {
  std::size_t index = 0;
  bool added = false;  ///< By the last press, so a double-click does not take it away again.
  Range across;
  Range up;
} dragged;

struct Plot {
  Box box;
  Range across;
  Range up;

  [[nodiscard]] ImVec2 place(Point point) const {
    return box.at((point.x - across.low) / (across.high - across.low),
                  (point.y - up.low) / (up.high - up.low));
  }
  /// Rounded, so that links hold it briefly.
  [[nodiscard]] Point point(ImVec2 at) const {
    const auto value = [](Range span, float share) {
      return round_to_digits(span.low + std::round(share * 100) / 100.0 * (span.high - span.low),
                             3);
    };
    return {value(across, box.across(at)), value(up, box.up(at))};
  }
};

std::optional<std::size_t> point_near(const Plot& plot, const std::vector<Point>& points,
                                      ImVec2 at) {
  std::optional<std::size_t> nearest;
  float least = touching() ? 22 : 11;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ImVec2 away = plot.place(points[i]) - at;
    if (std::hypot(away.x, away.y) < least) {
      least = std::hypot(away.x, away.y);
      nearest = i;
    }
  }
  return nearest;
}

void edit_points(const Press& press, const Plot& plot, std::vector<Point>& points) {
  const auto near = point_near(plot, points, press.at);
  const bool removing = press.context || (press.double_clicked && !dragged.added);
  if (near && removing && points.size() > 2) {
    points.erase(points.begin() + static_cast<std::ptrdiff_t>(*near));
    dragged.index = points.size();
  } else if (press.started) {
    dragged = {near.value_or(points.size()), !near, plot.across, plot.up};
    if (!near && points.size() < limits::points) {
      const Point added = plot.point(press.at);
      const auto after =
          std::find_if(points.begin(), points.end(), [&](Point p) { return p.x > added.x; });
      dragged.index = static_cast<std::size_t>(after - points.begin());
      points.insert(after, added);
    }
  } else if (press.dragging && dragged.index < points.size()) {
    const std::size_t i = dragged.index;
    Point moved = plot.point(press.at);
    moved.x = std::max(moved.x, i > 0 ? points[i - 1].x : moved.x);
    moved.x = std::min(moved.x, i + 1 < points.size() ? points[i + 1].x : moved.x);
    points[i] = moved;
  }
}

}  // namespace

std::optional<std::vector<Point>> point_editor(std::string_view name, Box box,
                                               const std::vector<Point>& points, Range across,
                                               Range up) {
  const Press touch = press(
      name, box, "Click to add a point, drag to move it, double-click to remove it", Grab::all);
  const bool holding = touch.held && !touch.started;
  const Plot plot{box.inset(10), holding ? dragged.across : across, holding ? dragged.up : up};
  std::vector<Point> edited = points;
  if (touch.held || touch.context) {
    edit_points(touch, plot, edited);
  }

  fill(box, colour::well);
  if (!edited.empty() && visible(box)) {
    const Clip clip(box);
    ImDrawList& list = canvas();
    list.PathLineTo({plot.box.x - 1, plot.place(edited.front()).y});
    for (const Point& point : edited) {
      list.PathLineTo(plot.place(point));
    }
    list.PathLineTo({plot.box.right() + 1, plot.place(edited.back()).y});
    list.PathStroke(colour::accent, 0, 1.75F);
    const auto near = touch.hovered ? point_near(plot, edited, touch.at) : std::nullopt;
    for (std::size_t i = 0; i < edited.size() && edited.size() <= most_handles; ++i) {
      disc(plot.place(edited[i]), near == i ? 6 : 4, near == i ? colour::text : colour::accent);
    }
    if (near) {
      text(box.inset(8, 4).cut_top(16),
           print_number(edited[*near].x) + " → " + print_number(edited[*near].y),
           caption(Align::right));
    }
  }
  return edited == points ? std::nullopt : std::optional(std::move(edited));
}

}  // namespace quern::ui
