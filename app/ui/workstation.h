#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/ui/place.h"
#include "app/ui/view.h"

namespace quern {
class Studio;
}

namespace quern::ui {

/// Why a frame should be drawn.
enum class Urge : std::uint8_t { none, animate, respond };

/// The whole interface, with no window and no renderer. It owns the ImGui context, so there is one
/// at a time. Input other than what is named here goes to ImGui's own queue.
class Workstation {
 public:
  explicit Workstation(Studio& studio);
  ~Workstation();
  Workstation(const Workstation&) = delete;
  Workstation& operator=(const Workstation&) = delete;

  /// The size in pixels. Returns whether the font texture has changed.
  bool set_screen(int width, int height, float pixel_ratio);
  /// In the window's points.
  void move_pointer(float x, float y);
  /// A key of the computer's piano, in semitones above its C. Returns whether it plays a note.
  bool piano_key(int semitone, bool down);
  /// Call it after any input.
  void invalidate();

  /// Keeps the panels going, whether or not a frame follows.
  Urge update(double now);
  /// Leaves the frame in ImGui::GetDrawData.
  void draw(double now);

  [[nodiscard]] std::optional<Place> locate(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> widgets() const;
  View& view();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quern::ui
