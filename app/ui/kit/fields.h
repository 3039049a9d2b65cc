// Widgets that hold a number or a line of text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "engine/grain/parameters.h"

namespace quern::ui {

struct TextField {
  std::string_view hint;  ///< Shown while it is empty.
  std::string_view help;
  bool live = false;   ///< Reports every key, and not only Enter or leaving the field.
  bool focus = false;  ///< Takes the keyboard in this frame.
};

/// The new text, once there is one.
std::optional<std::string> text_field(std::string_view name, Box box, std::string_view words,
                                      const TextField& field = {});

/// Turns any widget into a text field for a while. In each frame, while `is_typing`, call `typing`
/// in place of the widget. It gives the text when the user is done.
void start_typing(std::string_view name, std::string words);
bool is_typing(std::string_view name);
std::optional<std::string> typing(std::string_view name, Box box);

struct NumberField {
  std::string_view label;  ///< At the left, inside the field.
  std::string_view shown;  ///< In place of the formatted value.
  std::string_view help;   ///< In place of the parameter's.
  bool slider = false;     ///< A bare track, without words.
  bool bar = true;         ///< Shows where the value lies in its usual range.
  Colour colour = colour::accent;
};

struct NumberEdit {
  std::optional<double> value;  ///< New, snapped and within the allowed range.
  bool context = false;
};

/// Drag to change, with Shift for fine steps. Double-click resets, and a click or Enter types.
NumberEdit number_field(std::string_view name, Box box, const Parameter& parameter, double value,
                        const NumberField& field = {});
/// While `is_typing(name)`: the value that was typed, once it is done and can be read.
std::optional<double> typed_number(std::string_view name, Box box, const Parameter& parameter);

/// Cuts a label off a new row, and gives the rest for its control.
Box labelled_row(Column& column, std::string_view label);

}  // namespace quern::ui
