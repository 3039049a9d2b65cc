// The little that differs between OpenGL and WebGL.
#pragma once

#include <cstdint>
#include <vector>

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
/// RGBA, from the top row down.
std::vector<std::uint8_t> read_pixels(int width, int height);

}  // namespace quern::graphics
