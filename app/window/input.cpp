#include "app/window/input.h"

#include <imgui.h>
#include <imgui_impl_sdl2.h>

#include <algorithm>
#include <array>
#include <cfloat>

namespace quern {
namespace {

/// By their place and not their letter, so that they form a piano on any layout.
constexpr std::array piano_keys{SDL_SCANCODE_A, SDL_SCANCODE_W, SDL_SCANCODE_S, SDL_SCANCODE_E,
                                SDL_SCANCODE_D, SDL_SCANCODE_F, SDL_SCANCODE_T, SDL_SCANCODE_G,
                                SDL_SCANCODE_Y, SDL_SCANCODE_H, SDL_SCANCODE_U, SDL_SCANCODE_J,
                                SDL_SCANCODE_K, SDL_SCANCODE_O, SDL_SCANCODE_L};

bool is_modifier(SDL_Keycode key) { return key >= SDLK_LCTRL && key <= SDLK_RGUI; }

void name_pointer(Uint32 which) {
  ImGui::GetIO().AddMouseSourceEvent(which == SDL_TOUCH_MOUSEID ? ImGuiMouseSource_TouchScreen
                                                                : ImGuiMouseSource_Mouse);
}

void take_key(SDL_Event& event, ui::Workstation& workstation) {
  SDL_Keysym& key = event.key.keysym;
  const bool with_command = (key.mod & KMOD_GUI) != 0;
  if (with_command) {
    key.mod = (key.mod & ~KMOD_GUI) | KMOD_LCTRL;  // Cmd does what Ctrl does.
  }
  const bool down = event.type == SDL_KEYDOWN;
  const auto* piano = std::find(piano_keys.begin(), piano_keys.end(), key.scancode);
  if (piano != piano_keys.end() && !(down && (key.mod & (KMOD_CTRL | KMOD_ALT)) != 0) &&
      workstation.piano_key(static_cast<int>(piano - piano_keys.begin()), down) && down) {
    return;
  }
  ImGui_ImplSDL2_ProcessEvent(&event);
  // Browsers on macOS report no release of a key while Cmd is down.
  if (down && with_command && !is_modifier(key.sym)) {
    event.type = SDL_KEYUP;
    ImGui_ImplSDL2_ProcessEvent(&event);
  }
}

}  // namespace

void take_input(SDL_Event event, float points, ui::Workstation& workstation) {
  ImGuiIO& io = ImGui::GetIO();
  const auto move_to = [&](int x, int y) {
    workstation.move_pointer(static_cast<float>(x) * points, static_cast<float>(y) * points);
  };
  switch (event.type) {
    case SDL_MOUSEMOTION:
      name_pointer(event.motion.which);
      move_to(event.motion.x, event.motion.y);
      break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
      name_pointer(event.button.which);
      move_to(event.button.x, event.button.y);
      ImGui_ImplSDL2_ProcessEvent(&event);
      break;
    case SDL_MOUSEWHEEL:
      io.AddMouseWheelEvent(-event.wheel.preciseX, event.wheel.preciseY);
      break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
      take_key(event, workstation);
      break;
    case SDL_WINDOWEVENT:
      if (event.window.event == SDL_WINDOWEVENT_LEAVE && !ImGui::IsAnyMouseDown()) {
        io.AddMousePosEvent(-FLT_MAX, -FLT_MAX);
      }
      ImGui_ImplSDL2_ProcessEvent(&event);
      break;
    case SDL_TEXTINPUT:
      ImGui_ImplSDL2_ProcessEvent(&event);
      break;
    default:
      return;
  }
  workstation.invalidate();
}

void take_text(const std::string& text) {
  ImGuiIO& io = ImGui::GetIO();
  // A paste arrives while Ctrl is still down, and ImGui would take it for a shortcut.
  io.AddKeyEvent(ImGuiMod_Ctrl, false);
  if (text == "\b" || text == "\n") {
    const ImGuiKey key = text == "\b" ? ImGuiKey_Backspace : ImGuiKey_Enter;
    io.AddKeyEvent(key, true);
    io.AddKeyEvent(key, false);
  } else {
    io.AddInputCharactersUTF8(text.c_str());
  }
}

int leave_browser_keys(void* /*unused*/, SDL_Event* event) {
  if (event->type != SDL_KEYDOWN) {
    return 1;
  }
  const SDL_Keycode key = event->key.keysym.sym;
  const Uint16 modifiers = event->key.keysym.mod;
  const bool arrow = key >= SDLK_RIGHT && key <= SDLK_UP;
  if ((key >= SDLK_F1 && key <= SDLK_F12) || ((modifiers & KMOD_ALT) != 0 && arrow)) {
    return 0;
  }
  if ((modifiers & (KMOD_CTRL | KMOD_GUI)) == 0 || is_modifier(key)) {
    return 1;
  }
  const bool edits_text = arrow || key == SDLK_a || key == SDLK_c || key == SDLK_x ||
                          key == SDLK_BACKSPACE || key == SDLK_HOME || key == SDLK_END;
  const bool ours = key == SDLK_z || key == SDLK_y || key == SDLK_RETURN;
  return static_cast<int>(ours || (edits_text && ImGui::GetIO().WantTextInput));
}

}  // namespace quern
