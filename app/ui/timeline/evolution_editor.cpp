#include "app/ui/timeline/evolution_editor.h"

#include <array>

#include "app/document/keyframe_edits.h"
#include "app/ui/kit/frame.h"
#include "app/ui/values.h"
#include "engine/patch/address.h"
#include "engine/patch/values.h"

namespace quern::ui {

/// The step being edited, and where its times and values lie on screen.
struct EvolutionEditor::Canvas {
  Parameter parameter;
  Draw draw;
  Box box;
  const ZoomAxis& time;

  struct Handle {
    std::size_t keyframe;
    bool high;
  };

  [[nodiscard]] ImVec2 place(double seconds, double value) const {
    return {time.x_of(box, seconds), box.at(0, height_of_value(draw, value)).y};
  }

  [[nodiscard]] double snapped(double up) const {
    const double value = snap_value(parameter, value_at_height(draw, up), ImGui::GetIO().KeyShift);
    return std::clamp(value, draw.range.low, draw.range.high);
  }

  [[nodiscard]] std::optional<Handle> handle_at(ImVec2 pointer) const {
    std::optional<Handle> nearest;
    float reach = touching() ? 22 : 10;
    for (std::size_t index = 0; index < draw.keyframes.size(); ++index) {
      const Keyframe& key = draw.keyframes[index];
      for (const bool high : {false, true}) {
        const ImVec2 away = place(key.time, high ? key.range.high : key.range.low) - pointer;
        if (const float distance = std::hypot(away.x, away.y); distance < reach) {
          reach = distance;
          nearest = {index, high};
        }
      }
    }
    return nearest;
  }

  void edit(Context& context, std::string_view label,
            const std::function<void(Draw&)>& change) const {
    Draw changed = draw;
    change(changed);
    if (changed != draw) {
      context.edit_lane(label,
                        [&](Lane& lane) { lane.steps[context.view.step] = {.draw = changed}; });
    }
  }

  void draw_scale(Box scale) const {
    const int parts = box.height > 170 ? 4 : 2;
    for (int part = 0; part <= parts; ++part) {
      const double value = snapped(static_cast<double>(part) / parts);
      const float y = place(0, value).y;
      line({box.x, y}, {box.right(), y}, colour::grid);
      text({scale.x, std::clamp(y - 7, scale.y, scale.bottom() - 14), scale.width, 14},
           shown_value(parameter, value), caption(Align::right));
    }
  }

  /// The limits of plain values and masks. A curve shows its own shape in the image.
  void draw_limits(bool all) const {
    const std::vector<Keyframe>& keys = draw.keyframes;
    for (std::size_t i = 0; i <= keys.size(); ++i) {
      const Keyframe& from = keys[i > 0 ? i - 1 : 0];
      const Keyframe& to = keys[std::min(i, keys.size() - 1)];
      const double begins = i > 0 ? from.time : std::min(to.time, time.view().low);
      const double ends = i < keys.size() ? to.time : std::max(to.time, time.view().high);
      const bool plain = from.curve.empty() && to.curve.empty();
      if ((!plain && !all) || ends < time.view().low || begins > time.view().high) {
        continue;
      }
      for (const auto end : {&Range::low, &Range::high}) {
        const auto point = [&](double seconds, double fallback) {
          const double share = ends > begins ? (seconds - begins) / (ends - begins) : fallback;
          const float y = place(0, from.range.*end).y;
          return ImVec2{time.x_of(box, seconds),
                        y + (place(0, to.range.*end).y - y) * static_cast<float>(share)};
        };
        line(point(std::max(begins, time.view().low), 0),
             point(std::min(ends, time.view().high), 1), faded(colour::accent, plain ? 1 : 0.45F),
             1.5F);
      }
    }
  }

  void draw_handles(std::optional<std::size_t> selected) const {
    const float radius = static_cast<float>(draw.keyframes.size()) * 24 > box.width ? 2.5F : 4;
    for (std::size_t index = 0; index < draw.keyframes.size(); ++index) {
      const Keyframe& key = draw.keyframes[index];
      if (key.time < time.view().low || key.time > time.view().high) {
        continue;
      }
      const std::array ends{place(key.time, key.range.low), place(key.time, key.range.high)};
      if (index == selected) {
        line(ends[0], ends[1], faded(colour::text, 0.5F));
      }
      for (const ImVec2 end : ends) {
        disc(end, index == selected ? 7 : radius + 1.5F, colour::well);
        disc(end, index == selected ? 5.5F : radius,
             index == selected ? colour::text : colour::accent);
      }
    }
  }
};

namespace {

constexpr double columns_in_view = 64;

/// A lane at its default stands for one step of that value.
Step selected_step(const Context& context) {
  const Step* step = context.view.step_in(context.patch());
  return step != nullptr ? *step : Step{parameter(context.view.lane).default_value};
}

}  // namespace

void EvolutionEditor::draw(Context& context, Box scale, Box box, ZoomAxis& time,
                           TimelineTool tool) {
  const View& view = context.view;
  const auto described = describe(context.patch(), lane_address(view.stream, view.lane));
  if (!described) {
    return;
  }
  const std::string address = step_address(view.stream, view.lane, view.step);
  const Step step = selected_step(context);
  Canvas canvas{described->parameter, evolving(step, described->parameter), box.inset(0, 8), time};
  // A step without keyframes shows one, which can be held but is real only once it has moved.
  const std::size_t keyframes = ImGui::IsMouseDown(0) ? canvas.draw.keyframes.size()
                                : step.draw           ? step.draw->keyframes.size()
                                                      : 0;
  if (std::exchange(address_, address) != address || selected_ >= keyframes) {
    selected_.reset();
  }

  const bool brush = tool == TimelineTool::paint || tool == TimelineTool::erase;
  const Press result = press("timeline/image", box, {}, Grab::all);
  zoom_by_wheel(time, result, box);
  if (brush) {
    use_brush(context, canvas, result, tool == TimelineTool::erase);
  } else {
    use_handles(context, canvas, result, tool == TimelineTool::mask);
  }
  if (result.held || result.released) {
    canvas.draw = evolving(selected_step(context), canvas.parameter);
  }

  canvas.draw_scale(scale);
  image_.draw(canvas.box, canvas.draw, time);
  canvas.draw_limits(!brush);
  if (!brush) {
    canvas.draw_handles(selected_);
  }
  if (result.hovered || result.held) {
    const std::string under =
        shown_seconds(time_under(time, box, result.at)) + "   " +
        shown_value(canvas.parameter, canvas.snapped(canvas.box.up(result.at)));
    text(Box(box).cut_top(24).inset(8, 0), under, {Face::small, colour::text, Align::right});
    if (brush) {
      const Clip clip(box);
      ring(result.at, canvas.box.height * static_cast<float>(Brush{}.radius), colour::text);
    }
  }
}

void EvolutionEditor::use_brush(Context& context, const Canvas& canvas, const Press& press,
                                bool erases) {
  if (!press.held ||
      (!press.started && press.at.x == last_pointer_.x && press.at.y == last_pointer_.y)) {
    return;
  }
  const auto point = [&](ImVec2 pointer) {
    return Point{canvas.time.at(canvas.box.across(pointer)), canvas.box.up(pointer)};
  };
  const Brush brush{.column_seconds = round_step(canvas.time.span() / columns_in_view),
                    .erases = erases};
  const ImVec2 from = press.started ? press.at : last_pointer_;
  canvas.edit(context, erases ? "Erase" : "Paint",
              [&](Draw& draw) { brush.stroke(draw, point(from), point(press.at)); });
  last_pointer_ = press.at;
  selected_.reset();
}

void EvolutionEditor::use_handles(Context& context, const Canvas& canvas, const Press& press,
                                  bool mask) {
  const auto under = press.hovered || press.held ? canvas.handle_at(press.at) : std::nullopt;
  if (under && !press.held) {
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  }
  if (under && (press.double_clicked || (press.context && !press.held))) {
    selected_ = under->keyframe;
    remove_selected(context);
  } else if (press.started) {
    take_handle(context, canvas, press, mask);
  } else if (press.dragging && selected_) {
    move_handle(context, canvas, press, mask);
  } else if (ImGui::IsItemFocused() && ImGui::IsKeyPressed(ImGuiKey_Delete, false)) {
    remove_selected(context);
  }
}

void EvolutionEditor::take_handle(Context& context, const Canvas& canvas, const Press& press,
                                  bool mask) {
  if (const auto handle = canvas.handle_at(press.at)) {
    selected_ = handle->keyframe;
    taken_ = canvas.draw.keyframes[handle->keyframe];
    anchor_ = handle->high ? taken_.range.low : taken_.range.high;
    opening_ = false;
    return;
  }
  anchor_ = canvas.snapped(canvas.box.up(press.at));
  opening_ = mask;
  canvas.edit(context, "Add a keyframe", [&](Draw& draw) {
    selected_ = keyframe_at(draw, time_under(canvas.time, canvas.box, press.at));
    if (!mask) {
      draw.keyframes[*selected_].range = {anchor_, anchor_};
      draw.keyframes[*selected_].curve.clear();
    }
    taken_ = draw.keyframes[*selected_];
  });
}

void EvolutionEditor::move_handle(Context& context, const Canvas& canvas, const Press& press,
                                  bool mask) {
  canvas.edit(context, "Move a keyframe", [&](Draw& draw) {
    Range& range = draw.keyframes[*selected_].range;
    const double value = canvas.snapped(canvas.box.up(press.at));
    if (mask) {
      range = {std::min(anchor_, value), std::max(anchor_, value)};
    } else {
      const double low = height_of_value(draw, taken_.range.low);
      const double high = height_of_value(draw, taken_.range.high);
      const double rise = std::clamp<double>((press.origin.y - press.at.y) / canvas.box.height,
                                             -low, std::max(1 - high, -low));
      range = {canvas.snapped(low + rise), canvas.snapped(high + rise)};
    }
    if (!opening_) {
      const ImVec2 to = canvas.place(taken_.time, value) + press.at - press.origin;
      move_keyframe(draw, *selected_, time_under(canvas.time, canvas.box, to));
    }
  });
}

void EvolutionEditor::remove_selected(Context& context) {
  const Step* step = context.view.step_in(context.patch());
  if (selected_ && step != nullptr && step->draw && *selected_ < step->draw->keyframes.size()) {
    context.edit_lane("Remove a keyframe", [&](Lane& lane) {
      remove_keyframe(lane.steps[context.view.step], *selected_);
    });
  }
  selected_.reset();
}

}  // namespace quern::ui
