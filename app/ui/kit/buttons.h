#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>

#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"

namespace quern::ui {

enum class Look : std::uint8_t {
  plain,
  primary,  ///< In the accent colour: the one thing to press.
  quiet,    ///< Only words until the pointer comes.
};

struct Button {
  std::string_view label;
  std::string_view icon;
  std::string_view help;
  Look look = Look::plain;
  bool on = false;  ///< Lit, for a button that is a switch.
  bool enabled = true;
  bool menu = false;  ///< Shows that it opens a menu.
  Align align = Align::centre;
  Colour lit = colour::accent;
};

/// Whether it was clicked.
bool button(std::string_view name, Box box, const Button& button);
/// The same, for a button that also has a context menu.
Press button_press(std::string_view name, Box box, const Button& button);
/// The width at which its words have room.
float button_width(const Button& button);

/// One of several things to choose from.
struct Option {
  std::string_view name;  ///< Its widget is "group/name".
  std::string_view label;
  std::string_view help;
};
using Options = std::span<const Option>;

/// Each of these gives the option that was clicked, if any.
std::optional<int> segmented(std::string_view name, Box box, Options options, int chosen);
std::optional<int> tabs(std::string_view name, Box box, Options options, int chosen);
/// A button that opens a menu.
std::optional<int> dropdown(std::string_view name, Box box, Options options, int chosen,
                            std::string_view help = {});
float tabs_width(Options options);

/// An on/off switch at the left of its box. It is clicked to change.
Press switch_press(std::string_view name, Box box, bool on, std::string_view help = {});

/// `done` runs from 0 to 1.
void progress_bar(Box box, double done, Colour colour = colour::accent);

}  // namespace quern::ui
