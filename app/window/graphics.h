// The little that differs between OpenGL and WebGL.
#pragma once

#include <cstdint>

namespace quern::graphics {

bool on_page();
/// Before the window is made.
void ask_for_context();
/// For each new or restored context.
void prepare_context();
const char* shader_version();
/// Whether the processor does the drawing.
bool is_software();

/// `colour` is ImGui's: red in the lowest byte.
void clear(int width, int height, std::uint32_t colour);

}  // namespace quern::graphics
