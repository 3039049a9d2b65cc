// A workstation with no window, on a fake platform, and a hand that uses it. Time passes only in
// its frames, so every run is the same.
#pragma once

#include <imgui.h>

#include <string>
#include <string_view>
#include <vector>

#include "app/ui/workstation.h"
#include "tests/app/support/studio_rig.h"

namespace quern::test {

/// A place in a widget, as shares of its width from the left and of its height from the top.
struct Spot {
  float across = 0.5F;
  float down = 0.5F;
};

/// Each action on a widget scrolls to it first, and returns whether it was found.
class Driver : public StudioRig {
 public:
  explicit Driver(const std::string& piece = sine_patch, int width = 1280, int height = 720,
                  float pixel_ratio = 1);

  void resize(int width, int height, float pixel_ratio = 1);
  /// One step of the studio and one drawn frame, as many times.
  void frames(int count = 1);
  /// Lets time pass, and draws only when the workstation wants to. Gives the number of frames.
  int wait(double seconds);

  [[nodiscard]] bool shows(std::string_view name) const { return ui.locate(name).has_value(); }
  bool reveal(std::string_view name);
  bool hover(std::string_view name, Spot spot = {});
  bool click(std::string_view name, Spot spot = {}, ImGuiMouseButton button = 0);
  bool double_click(std::string_view name, Spot spot = {});
  bool long_press(std::string_view name);
  /// Presses at the first spot, goes through the others, and lets go. They may lie outside it.
  bool drag(std::string_view name, const std::vector<Spot>& path);
  void key(ImGuiKey key, ImGuiKeyChord modifiers = 0);
  void type(const std::string& text);
  /// Clicks a field, types over what it holds, and presses Enter.
  bool enter(std::string_view name, const std::string& text);

  /// The parts of a gesture, for one that something interrupts. Each takes a frame.
  void point_at(const ui::Place& place, Spot spot);
  void set_button(ImGuiMouseButton button, bool down);

  /// One line for each widget that overlaps another or leaves the screen.
  [[nodiscard]] std::vector<std::string> layout_faults() const;

  ui::Workstation ui{studio};
  bool finger = false;  ///< The pointer is a finger.
};

}  // namespace quern::test
