// The workstation in an SDL window, on OpenGL or WebGL. The desktop's main and the page both drive
// it from their own loop:
//
//   while (!window->closed()) { studio.update(); window->frame(); window->wait(16); }
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/ui/place.h"
#include "engine/base/result.h"

namespace quern {

class Studio;

struct WindowOptions {
  int width = 1440;  ///< In points (CSS pixels).
  int height = 900;
  /// Pixels for each point, on a page. 0: ask the system.
  double pixel_ratio = 0;
  /// Takes the path of a file dropped on a desktop window. A page handles its own drops.
  std::function<void(const std::string& path)> on_drop;
  /// The system clipboard, for text fields. Empty: SDL's.
  std::function<void(const std::string& text)> copy;
};

/// There is one at a time, used from the main thread. It starts SDL's video and takes all of SDL's
/// events. On a page it draws to the element `#canvas`.
class Window {
 public:
  static Result<std::unique_ptr<Window>> open(Studio& studio, WindowOptions options);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// Takes pending input, and draws only if something moved or changed. Returns whether it drew.
  /// It does not update the studio, which must go on while the window is hidden.
  bool frame();
  /// Sleeps until there is input or the time has passed. Not for a page.
  void wait(int milliseconds);
  /// Whether the user has asked to close the window.
  [[nodiscard]] bool closed() const;
  /// Makes the next frame draw.
  void invalidate();

  /// For a page, whenever the canvas's CSS size or devicePixelRatio changes. It sets the canvas's
  /// size in pixels; the page's CSS decides its size on screen.
  void resize(int width, int height, double pixel_ratio);
  /// Nothing is drawn between these two; the second rebuilds shaders and textures.
  void lose_context();
  void restore_context();
  void set_reduced_motion(bool reduced);

  /// Whether a text field has the keyboard, so that a page can raise a phone's keyboard.
  [[nodiscard]] bool wants_text() const;
  /// Types into the focused field: pasted text, or what a phone's keyboard sends.
  void type(const std::string& text);

  /// The named widgets of the last frame. docs/workstation.md lists the names.
  [[nodiscard]] std::optional<ui::Place> locate(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> widgets() const;
  /// Seconds spent building the last frame, without the graphics driver's share.
  [[nodiscard]] double frame_seconds() const;

 private:
  struct State;
  explicit Window(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace quern
