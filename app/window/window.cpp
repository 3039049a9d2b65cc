#include "app/window/window.h"

#include <SDL.h>
#include <imgui.h>
#include <imgui_impl_opengl3.h>
#include <imgui_impl_sdl2.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/theme.h"
#include "app/ui/workstation.h"
#include "app/window/graphics.h"
#include "app/window/input.h"

namespace quern {
namespace {

/// Without a graphics card, drawing takes the processor from the sound.
constexpr double software_frame_seconds = 1.0 / 15;

double seconds_now() {
  return static_cast<double>(SDL_GetPerformanceCounter()) /
         static_cast<double>(SDL_GetPerformanceFrequency());
}

int in_units(int points, double units_per_point) {
  return std::max(static_cast<int>(std::lround(points * units_per_point)), 1);
}

Error sdl_error() { return Error{std::string("cannot open a window: ") + SDL_GetError()}; }

}  // namespace

struct Window::State {
  State(Studio& studio, WindowOptions given) : workstation(studio), options(std::move(given)) {}

  /// With a given pixel ratio, SDL counts in pixels.
  [[nodiscard]] double units_per_point() const {
    return options.pixel_ratio > 0 ? options.pixel_ratio : 1;
  }
  [[nodiscard]] bool can_draw() const {
    return !lost && (SDL_GetWindowFlags(window) & SDL_WINDOW_MINIMIZED) == 0;
  }
  void take_events();
  void draw();
  void show_cursor();

  ui::Workstation workstation;
  WindowOptions options;
  SDL_Window* window = nullptr;
  SDL_GLContext context = nullptr;
  std::array<SDL_Cursor*, ImGuiMouseCursor_COUNT> cursors{};
  ImGuiMouseCursor cursor = ImGuiMouseCursor_Arrow;
  bool closed = false;
  bool lost = false;
  bool software = false;
  double drawn_at = 0;
  double frame_seconds = 0;
};

void Window::State::take_events() {
  SDL_PumpEvents();
  SDL_Event event;
  while (SDL_PeepEvents(&event, 1, SDL_PEEKEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0) {
    // The end of a drag waits for the next frame, so that its last move still counts.
    if (event.type == SDL_MOUSEBUTTONUP && ui::input_is_waiting() && can_draw()) {
      workstation.invalidate();
      return;
    }
    SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT);
    if (event.type == SDL_QUIT) {
      closed = true;
    } else if (event.type == SDL_DROPFILE) {
      if (options.on_drop) {
        options.on_drop(event.drop.file);
      }
      SDL_free(event.drop.file);
    } else {
      take_input(event, static_cast<float>(1 / units_per_point()), workstation);
    }
  }
}

void Window::State::draw() {
  int units = 0;
  int width = 0;
  int height = 0;
  SDL_GetWindowSize(window, &units, nullptr);
  SDL_GL_GetDrawableSize(window, &width, &height);
  const double ratio = units_per_point() * width / std::max(units, 1);
  if (workstation.set_screen(width, height, static_cast<float>(ratio))) {
    ImGui_ImplOpenGL3_DestroyDeviceObjects();  // They are made anew, with the new fonts.
  }
  ImGui_ImplOpenGL3_NewFrame();
  drawn_at = seconds_now();
  workstation.draw(drawn_at);
  frame_seconds = seconds_now() - drawn_at;

  graphics::clear(width, height, ui::colour::ground);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  show_cursor();
}

void Window::State::show_cursor() {
  static constexpr std::array<SDL_SystemCursor, ImGuiMouseCursor_COUNT> shapes{
      SDL_SYSTEM_CURSOR_ARROW,    SDL_SYSTEM_CURSOR_IBEAM,  SDL_SYSTEM_CURSOR_SIZEALL,
      SDL_SYSTEM_CURSOR_SIZENS,   SDL_SYSTEM_CURSOR_SIZEWE, SDL_SYSTEM_CURSOR_SIZENESW,
      SDL_SYSTEM_CURSOR_SIZENWSE, SDL_SYSTEM_CURSOR_HAND,   SDL_SYSTEM_CURSOR_NO};
  const ImGuiMouseCursor wanted = std::max(ImGui::GetMouseCursor(), 0);
  if (wanted != cursor) {
    cursor = wanted;
    if (!cursors[cursor]) {
      cursors[cursor] = SDL_CreateSystemCursor(shapes[cursor]);
    }
    SDL_SetCursor(cursors[cursor]);
  }
}

Result<std::unique_ptr<Window>> Window::open(Studio& studio, WindowOptions options) {
  if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
    return sdl_error();
  }
  std::unique_ptr<Window> made(new Window(std::make_unique<State>(studio, std::move(options))));
  State& state = *made->state_;
  graphics::ask_for_context();
  const bool system_ratio = state.options.pixel_ratio <= 0;
  state.window = SDL_CreateWindow(
      "Quern", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
      in_units(state.options.width, state.units_per_point()),
      in_units(state.options.height, state.units_per_point()),
      SDL_WINDOW_OPENGL | (system_ratio ? SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI : 0));
  state.context = state.window ? SDL_GL_CreateContext(state.window) : nullptr;
  if (!state.context) {
    return sdl_error();
  }
  graphics::prepare_context();
  state.software = graphics::is_software();
  ImGui_ImplSDL2_InitForOpenGL(state.window, state.context);
  ImGui_ImplOpenGL3_Init(graphics::shader_version());

  if (graphics::on_page()) {
    SDL_SetEventFilter(leave_browser_keys, nullptr);
  } else {
    SDL_SetWindowMinimumSize(state.window, 340, 360);
  }
  if (state.options.copy) {
    ImGui::GetIO().ClipboardUserData = &state;
    ImGui::GetIO().SetClipboardTextFn = [](void* self, const char* text) {
      static_cast<State*>(self)->options.copy(text);
    };
  }
  return made;
}

Window::Window(std::unique_ptr<State> state) : state_(std::move(state)) {}

Window::~Window() {
  if (state_->context) {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplSDL2_Shutdown();
    SDL_GL_DeleteContext(state_->context);
  }
  for (SDL_Cursor* cursor : state_->cursors) {
    SDL_FreeCursor(cursor);
  }
  if (state_->window) {
    SDL_DestroyWindow(state_->window);
  }
  SDL_QuitSubSystem(SDL_INIT_VIDEO);
}

bool Window::frame() {
  State& state = *state_;
  state.take_events();
  const double now = seconds_now();
  const ui::Urge urge = state.workstation.update(now);
  const bool resting =
      state.software && urge == ui::Urge::animate && now - state.drawn_at < software_frame_seconds;
  if (urge == ui::Urge::none || resting || !state.can_draw()) {
    return false;
  }
  state.draw();
  SDL_GL_SwapWindow(state.window);
  return true;
}

void Window::wait(int milliseconds) { SDL_WaitEventTimeout(nullptr, milliseconds); }

bool Window::closed() const { return state_->closed; }

void Window::invalidate() { state_->workstation.invalidate(); }

void Window::resize(int width, int height, double pixel_ratio) {
  state_->options.pixel_ratio = pixel_ratio;
  SDL_SetWindowSize(state_->window, in_units(width, state_->units_per_point()),
                    in_units(height, state_->units_per_point()));
  invalidate();
}

void Window::lose_context() {
  state_->lost = true;
  ImGui_ImplOpenGL3_DestroyDeviceObjects();
}

void Window::restore_context() {
  state_->lost = false;
  graphics::prepare_context();
  invalidate();
}

void Window::set_reduced_motion(bool reduced) {
  state_->workstation.view().reduced_motion = reduced;
  invalidate();
}

bool Window::wants_text() const { return ImGui::GetIO().WantTextInput; }

void Window::type(const std::string& text) {
  take_text(text);
  invalidate();
}

std::optional<ui::Place> Window::locate(std::string_view name) const {
  return state_->workstation.locate(name);
}

std::vector<std::string> Window::widgets() const { return state_->workstation.widgets(); }

double Window::frame_seconds() const { return state_->frame_seconds; }

}  // namespace quern
