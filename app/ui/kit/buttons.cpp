#include "app/ui/kit/buttons.h"

#include <string>

#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"

namespace quern::ui {
namespace {

constexpr float icon_gap = 6;
constexpr float chevron_width = 16;
constexpr float tab_padding = 10;

Face face_of(const Button& button) {
  const bool filled = button.look == Look::primary || (button.on && button.look == Look::plain);
  return filled ? Face::strong : Face::body;
}

float content_width(const Button& button) {
  const bool both = !button.icon.empty() && !button.label.empty();
  return text_width(button.icon) + (both ? icon_gap : 0) +
         text_width(button.label, face_of(button)) + (button.menu ? chevron_width : 0);
}

/// Paints the button's ground, and gives the colour of its words.
Colour paint_ground(Box box, const Button& button, const Press& press) {
  const bool warm = button.enabled && (press.hovered || press.held);
  if (button.look == Look::quiet) {
    if (button.enabled && (button.on || warm)) {
      fill(box, button.on ? faded(button.lit, warm ? 0.26F : 0.16F) : colour::hover);
    }
    return !button.enabled ? colour::faint
           : button.on     ? button.lit
           : warm          ? colour::text
                           : colour::muted;
  }
  if (button.enabled && (button.on || button.look == Look::primary)) {
    fill(box, mixed(button.lit, press.held ? colour::ground : colour::text, warm ? 0.18F : 0));
    return colour::on_accent;
  }
  fill(box, !button.enabled       ? colour::vacant
            : warm && !press.held ? colour::hover
                                  : colour::control);
  return button.enabled ? colour::text : colour::faint;
}

std::string option_name(std::string_view group, const Option& option) {
  return std::string(group).append("/").append(option.name);
}

}  // namespace

Press button_press(std::string_view name, Box box, const Button& button) {
  Press result = press(name, box, button.help);
  result.clicked = result.clicked && button.enabled;
  if (!visible(box)) {
    return result;
  }
  const Colour ink = paint_ground(box, button, result);
  Box inner = box.inset(button.align == Align::left ? 10 : 2, 0);
  if (button.align == Align::centre && content_width(button) < inner.width) {
    inner = inner.centred(content_width(button), inner.height);
  }
  if (button.menu) {
    text(inner.cut_right(chevron_width), icon::down, {Face::small, faded(ink, 0.7F), Align::right});
  }
  if (!button.icon.empty()) {
    text(inner.cut_left(text_width(button.icon), icon_gap), button.icon, {Face::body, ink});
  }
  text(inner, button.label, {face_of(button), ink});
  return result;
}

bool button(std::string_view name, Box box, const Button& button) {
  return button_press(name, box, button).clicked;
}

float button_width(const Button& button) {
  return content_width(button) + (button.label.empty() ? 16 : 24);
}

std::optional<int> segmented(std::string_view name, Box box, Options options, int chosen) {
  std::optional<int> clicked;
  const int count = static_cast<int>(options.size());
  for (int i = 0; i < count; ++i) {
    const Option& option = options[i];
    if (button(option_name(name, option), box.column(i, count),
               {.label = option.label, .help = option.help, .on = i == chosen})) {
      clicked = i;
    }
  }
  return clicked;
}

float tabs_width(Options options) {
  float width = 0;
  for (const Option& option : options) {
    width += text_width(option.label, Face::strong) + 2 * tab_padding;
  }
  return width;
}

std::optional<int> tabs(std::string_view name, Box box, Options options, int chosen) {
  std::optional<int> clicked;
  const int count = static_cast<int>(options.size());
  const float squeeze = std::max(tabs_width(options) - box.width, 0.F) / static_cast<float>(count);
  for (int i = 0; i < count; ++i) {
    const Option& option = options[i];
    const float words = text_width(option.label, Face::strong);
    Box tab = box.cut_left(std::floor(words + 2 * tab_padding - squeeze));
    const Press result = press(option_name(name, option), tab, option.help);
    text(tab, option.label,
         {i == chosen ? Face::strong : Face::body,
          i == chosen || result.hovered ? colour::text : colour::muted, Align::centre});
    if (i == chosen) {
      fill(tab.cut_bottom(2).centred(words, 2), colour::accent, 1);
    }
    if (result.clicked) {
      clicked = i;
    }
  }
  return clicked;
}

std::optional<int> dropdown(std::string_view name, Box box, Options options, int chosen,
                            std::string_view help) {
  const bool known = chosen >= 0 && chosen < static_cast<int>(options.size());
  if (button(name, box,
             {.label = known ? options[chosen].label : "",
              .help = help,
              .menu = true,
              .align = Align::left})) {
    open_popup(name);
  }
  return option_menu(name, box, options, chosen);
}

Press switch_press(std::string_view name, Box box, bool on, std::string_view help) {
  const Box area = box.cut_left(40);
  const Press result = press(name, area, help);
  const Box track = Box(area).cut_left(34).centred(34, 20);
  fill(track, on ? colour::accent : result.hovered ? colour::faint : colour::line, 10);
  disc({on ? track.right() - 10 : track.x + 10, track.centre().y}, 7,
       on ? colour::on_accent : colour::text);
  return result;
}

void progress_bar(Box box, double done, Colour colour) {
  fill(box, colour::line, box.height / 2);
  box.width *= static_cast<float>(std::clamp(done, 0.0, 1.0));
  fill(box, colour, box.height / 2);
}

}  // namespace quern::ui
