#include "tests/app/ui/driver.h"

#include <imgui_internal.h>

#include "app/ui/kit/frame.h"

namespace quern::test {

Driver::Driver(const std::string& piece, int width, int height, float pixel_ratio)
    : StudioRig(piece) {
  resize(width, height, pixel_ratio);
}

void Driver::resize(int width, int height, float pixel_ratio) {
  const auto pixels = [&](int points) {
    return static_cast<int>(static_cast<float>(points) * pixel_ratio);
  };
  ui.set_screen(pixels(width), pixels(height), pixel_ratio);
  frames(3);
}

void Driver::frames(int count) {
  for (int i = 0; i < count; ++i) {
    step();
    ui.update(platform.now());
    ui.draw(platform.now());
  }
}

int Driver::wait(double seconds) {
  int drawn = 0;
  for (const double end = platform.now() + seconds; platform.now() < end;) {
    step();
    if (ui.update(platform.now()) != ui::Urge::none) {
      ui.draw(platform.now());
      ++drawn;
    }
  }
  return drawn;
}

bool Driver::reveal(std::string_view name) {
  const auto in_view = [&] { return shows(name) && ui.locate(name)->height >= 8; };
  const ImVector<ImGuiWindow*> windows = ImGui::GetCurrentContext()->Windows;
  for (int i = windows.Size - 1; i >= 0 && !in_view(); --i) {
    ImGuiWindow* window = windows[i];
    const float before = window->Scroll.y;
    const float stride = window->Size.y / 2;
    if (!window->Active || window->ScrollMax.y <= 0) {
      continue;
    }
    for (int page = 0; !in_view() && static_cast<float>(page - 1) * stride < window->ScrollMax.y;
         ++page) {
      ImGui::SetScrollY(window, static_cast<float>(page) * stride);
      frames(1);
    }
    if (!in_view()) {
      ImGui::SetScrollY(window, before);
      frames(1);
    }
  }
  return shows(name);
}

void Driver::point_at(const ui::Place& place, Spot spot) {
  ImGui::GetIO().AddMouseSourceEvent(finger ? ImGuiMouseSource_TouchScreen
                                            : ImGuiMouseSource_Mouse);
  ui.move_pointer(place.x + place.width * spot.across, place.y + place.height * spot.down);
  frames(1);
}

void Driver::set_button(ImGuiMouseButton button, bool down) {
  ImGui::GetIO().AddMouseButtonEvent(button, down);
  frames(1);
}

bool Driver::hover(std::string_view name, Spot spot) {
  if (!reveal(name)) {
    return false;
  }
  point_at(*ui.locate(name), spot);
  ImGui::GetIO().MouseClickedTime[0] = -1e9;  // What follows is no second click.
  return true;
}

bool Driver::click(std::string_view name, Spot spot, ImGuiMouseButton button) {
  if (!hover(name, spot)) {
    return false;
  }
  set_button(button, true);
  set_button(button, false);
  frames(3);
  return true;
}

bool Driver::double_click(std::string_view name, Spot spot) {
  if (!click(name, spot)) {
    return false;
  }
  set_button(0, true);
  set_button(0, false);
  frames(3);
  return true;
}

bool Driver::long_press(std::string_view name) {
  if (!hover(name)) {
    return false;
  }
  set_button(0, true);
  wait(0.7);
  set_button(0, false);
  frames(2);
  return true;
}

bool Driver::drag(std::string_view name, const std::vector<Spot>& path) {
  if (!hover(name, path.front())) {
    return false;
  }
  const ui::Place place = *ui.locate(name);
  set_button(0, true);
  for (std::size_t i = 1; i < path.size(); ++i) {
    point_at(place, path[i]);
  }
  set_button(0, false);
  frames(2);
  return true;
}

void Driver::key(ImGuiKey key, ImGuiKeyChord modifiers) {
  ImGuiIO& io = ImGui::GetIO();
  for (const bool down : {true, false}) {
    io.AddKeyEvent(ImGuiMod_Ctrl, down && (modifiers & ImGuiMod_Ctrl) != 0);
    io.AddKeyEvent(ImGuiMod_Shift, down && (modifiers & ImGuiMod_Shift) != 0);
    io.AddKeyEvent(key, down);
    frames(2);
  }
}

void Driver::type(const std::string& text) {
  ImGui::GetIO().AddInputCharactersUTF8(text.c_str());
  frames(3);
}

bool Driver::enter(std::string_view name, const std::string& text) {
  if (!click(name)) {
    return false;
  }
  type(text);
  key(ImGuiKey_Enter);
  return true;
}

std::vector<std::string> Driver::layout_faults() const {
  std::vector<std::string> faults;
  const std::vector<ui::NamedWidget>& widgets = ui::named_widgets();
  for (std::size_t i = 0; i < widgets.size(); ++i) {
    const ui::NamedWidget& one = widgets[i];
    if (one.cut_at_side) {
      faults.push_back(one.name + " is cut off at its side");
    }
    if (one.box.within(ui::screen()).height < one.box.height - 0.5F) {
      faults.push_back(one.name + " leaves the screen");
    }
    for (std::size_t k = 0; k < i; ++k) {
      const ui::Box shared = one.box.within(widgets[k].box);
      if (one.name == widgets[k].name) {
        faults.push_back(one.name + " is there twice");
      } else if (one.layer == widgets[k].layer && shared.width > 0.5F && shared.height > 0.5F) {
        faults.push_back(one.name + " overlaps " + widgets[k].name);
      }
    }
  }
  return faults;
}

}  // namespace quern::test
