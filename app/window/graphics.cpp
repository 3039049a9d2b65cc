#include "app/window/graphics.h"

#include <SDL.h>

#include <string_view>

#ifdef __EMSCRIPTEN__
#include <GLES2/gl2.h>
#include <emscripten/html5.h>
#else
#include <SDL_opengl.h>
#endif

namespace quern::graphics {
namespace {

const GLubyte* renderer_name();

}  // namespace

#ifdef __EMSCRIPTEN__

bool on_page() { return true; }

const char* shader_version() { return "#version 100"; }

void prepare_context() {
  emscripten_webgl_enable_extension(emscripten_webgl_get_current_context(),
                                    "OES_element_index_uint");
}

namespace {

const GLubyte* renderer_name() {
  constexpr GLenum unmasked_renderer = 0x9246;
  const GLubyte* plain = glGetString(GL_RENDERER);
  const bool masked =
      plain && std::string_view(reinterpret_cast<const char*>(plain)) == "WebKit WebGL";
  return masked && emscripten_webgl_enable_extension(emscripten_webgl_get_current_context(),
                                                     "WEBGL_debug_renderer_info")
             ? glGetString(unmasked_renderer)
             : plain;
}

}  // namespace

#else

bool on_page() { return false; }

const char* shader_version() { return "#version 150"; }

void prepare_context() { SDL_GL_SetSwapInterval(1); }

namespace {

const GLubyte* renderer_name() { return glGetString(GL_RENDERER); }

}  // namespace

#endif

void ask_for_context() {
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK,
                      on_page() ? SDL_GL_CONTEXT_PROFILE_ES : SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, on_page() ? 2 : 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, on_page() ? 0 : 2);
  SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
}

bool is_software() {
  const GLubyte* bytes = renderer_name();
  const std::string_view name = bytes ? reinterpret_cast<const char*>(bytes) : "";
  return name.find("SwiftShader") != std::string_view::npos ||
         name.find("llvmpipe") != std::string_view::npos ||
         name.find("Basic Render") != std::string_view::npos;
}

void clear(int width, int height, std::uint32_t colour) {
  const auto part = [&](int shift) { return static_cast<float>((colour >> shift) & 255) / 255; };
  glViewport(0, 0, width, height);
  glClearColor(part(0), part(8), part(16), 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

}  // namespace quern::graphics
