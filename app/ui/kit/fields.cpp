#include "app/ui/kit/fields.h"

#include <imgui_internal.h>

#include <array>

#include "app/ui/kit/frame.h"
#include "app/ui/values.h"
#include "engine/patch/values.h"

namespace quern::ui {
namespace {

/// Only one field has the keyboard, and only one is dragged.
struct Typing {
  std::string name;
  std::string words;
  int last_frame = 0;
  int frames = 0;
} typed;

struct Dragged {
  Range span;
  double travel = 0;
} dragged;

constexpr float field_travel_points = 240;

std::optional<double> drag_number(const Press& press, const Parameter& parameter, double value,
                                  float travel_points, bool upward) {
  if (press.started) {
    dragged.span = span_with(parameter, value);
    dragged.travel = travel_of_value(parameter, dragged.span, value);
  }
  if (!press.dragging) {
    return std::nullopt;
  }
  const bool fine = ImGui::GetIO().KeyShift;
  const float moved = press.moved.x - (upward && !touching() ? press.moved.y : 0);
  if (moved == 0) {
    return std::nullopt;
  }
  dragged.travel = std::clamp(dragged.travel + moved / travel_points * (fine ? 0.1 : 1), 0.0, 1.0);
  return snap_value(parameter, value_at_travel(parameter, dragged.span, dragged.travel), fine);
}

void paint_slider(Box box, float travel, const Press& press, Colour colour) {
  Box track = box.centred(box.width, 4);
  fill(track, colour::line, 2);
  track.width *= travel;
  fill(track, colour, 2);
  const float knob = press.hovered || press.held ? 7 : 5;
  disc({std::clamp(track.right(), box.x + 5, box.right() - 5), track.centre().y}, knob,
       press.hovered || press.held ? colour::text : colour);
}

void paint_field(Box box, std::string_view shown, std::optional<Range> bar, const Press& press,
                 const NumberField& field) {
  fill(box, press.hovered || press.held ? colour::hover : colour::control);
  if (bar && bar->high - bar->low > 0.01) {
    const Box track = box.inset(size::radius, 0).cut_bottom(2);
    fill({track.at(bar->low, 0).x, track.y, track.width * static_cast<float>(bar->high - bar->low),
          2},
         faded(field.colour, press.held ? 1 : 0.6F), 0);
  }
  const float words = text_width(field.label, Face::small) + text_width(shown);
  Box inner = box.inset(box.width < 72 || words + 24 > box.width ? 6 : 10, 0);
  if (field.label.empty()) {
    text(inner, shown, {.align = field.bar ? Align::left : Align::centre});
    return;
  }
  text(inner.cut_left(text_width(field.label, Face::small), 4), field.label, caption());
  text(inner, shown, {.align = Align::right});
}

/// The stretch of the travel between the value and zero, or the low end.
Range bar_of(const Parameter& parameter, Range span, double travel) {
  const bool centred = span.low < 0 && span.low == -span.high;
  const double from = centred ? travel_of_value(parameter, span, 0) : 0;
  return {std::min(from, travel), std::max(from, travel)};
}

}  // namespace

std::optional<std::string> text_field(std::string_view name, Box box, std::string_view words,
                                      const TextField& field) {
  std::array<char, 1024> buffer{};
  words.copy(buffer.data(), buffer.size() - 1);
  const std::string id = "##" + std::string(name);
  ImGui::SetCursorScreenPos(box.min());
  if (field.focus) {
    ImGui::SetKeyboardFocusHere();
    redraw_in();
  }
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding,
                      {box.width < 90 ? 5.F : 10.F, (box.height - ImGui::GetFontSize()) / 2});
  ImGui::PushStyleColor(ImGuiCol_NavHighlight, 0);
  canvas();
  const bool changed = ImGui::InputTextEx(
      id.c_str(), std::string(field.hint).c_str(), buffer.data(), static_cast<int>(buffer.size()),
      {box.width, box.height}, ImGuiInputTextFlags_AutoSelectAll);
  ImGui::PopStyleColor();
  ImGui::PopStyleVar();
  name_widget(name, box);
  const bool active = ImGui::IsItemActive();
  const bool focused = ImGui::IsItemFocused() && ImGui::GetIO().NavVisible;
  outline(box, active ? colour::accent : focused ? colour::drawn : colour::line);
  if (!active && !field.help.empty() && !touching() && ImGui::IsItemHovered()) {
    show_tip(box, field.help);
  }
  // ImGui writes what has been typed into the buffer in each frame, the last one too.
  if (changed && (field.live || !active) && words != buffer.data()) {
    return std::string(buffer.data());
  }
  return std::nullopt;
}

void start_typing(std::string_view name, std::string words) {
  typed = {std::string(name), std::move(words), ImGui::GetFrameCount(), 0};
  redraw_in();
}

bool is_typing(std::string_view name) {
  return typed.name == name && ImGui::GetFrameCount() - typed.last_frame <= 1 &&
         ImGui::GetFrameCount() >= typed.last_frame;
}

std::optional<std::string> typing(std::string_view name, Box box) {
  typed.last_frame = ImGui::GetFrameCount();
  auto words = text_field(name, box, typed.words, {.focus = typed.frames == 0});
  // The focus takes two frames to arrive.
  if (++typed.frames <= 2) {
    redraw_in();
  } else if (!ImGui::IsItemActive()) {
    typed.name.clear();
    redraw_in();
  }
  return words;
}

std::optional<double> typed_number(std::string_view name, Box box, const Parameter& parameter) {
  const auto words = typing(name, box);
  if (!words) {
    return std::nullopt;
  }
  const auto value = parse_value(parameter, *words);
  if (!value) {
    complain(box, "Type a value from " + format_value(parameter, parameter.allowed.low) + " to " +
                      format_value(parameter, parameter.allowed.high));
  }
  return value;
}

NumberEdit number_field(std::string_view name, Box box, const Parameter& parameter, double value,
                        const NumberField& field) {
  const ImGuiIO& io = ImGui::GetIO();
  if (is_typing(name)) {
    // The first click of a double-click has opened the text field.
    if (io.MouseClickedCount[0] == 2 && box.contains(io.MousePos) &&
        ImGui::GetFrameCount() > typed.last_frame &&
        typed.words == format_value(parameter, value)) {
      typed.name.clear();
      ImGui::NavMoveRequestCancel();
      ImGui::ClearActiveID();
      return {parameter.default_value};
    }
    return {typed_number(name, box.centred(box.width, std::max(box.height, 24.F)), parameter)};
  }

  const Press result =
      press(name, box, field.help.empty() ? parameter.help : field.help, Grab::sideways);
  if (!visible(box) && !result.held) {
    return {};
  }
  NumberEdit edit{drag_number(result, parameter, value,
                              field.slider ? box.width : field_travel_points, !field.slider),
                  result.context};
  const Range span = result.held ? dragged.span : span_with(parameter, value);
  const bool single_click = result.clicked && io.MouseClickedLastCount[0] != 2;
  if (result.double_clicked) {
    edit.value = parameter.default_value;
  } else if (result.entered || (single_click && !field.slider)) {
    start_typing(name, format_value(parameter, value));
  } else if (single_click) {
    edit.value = snap_value(parameter, value_at_travel(parameter, span, box.across(result.at)));
  } else if (const int way = arrow_keys(result, ImGuiKey_LeftArrow, ImGuiKey_RightArrow)) {
    edit.value = nudged(parameter, value, way, io.KeyShift);
  }
  if (result.hovered || result.held) {
    ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  }

  const double now = edit.value.value_or(value);
  const double travel = std::clamp(travel_of_value(parameter, span, now), 0.0, 1.0);
  const std::string shown =
      field.shown.empty() ? shown_value(parameter, now) : std::string(field.shown);
  if (field.slider) {
    paint_slider(box, static_cast<float>(travel), result, field.colour);
  } else {
    paint_field(box, shown,
                field.bar ? std::optional(bar_of(parameter, span, travel)) : std::nullopt, result,
                field);
  }
  if (result.dragging && (field.slider || touching())) {
    show_tip(box, shown);
  }
  if (edit.value == value) {
    edit.value.reset();
  }
  return edit;
}

Box labelled_row(Column& column, std::string_view label) {
  Box row = column.row(size::control);
  text(row.cut_left(std::round(std::min(row.width * 0.38F, 132.F)), 4), label,
       {.colour = colour::muted});
  return row;
}

}  // namespace quern::ui
