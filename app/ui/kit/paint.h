// Shapes and text. Text is only ever drawn, never parsed, so a user's "##" and "%" are safe.
#pragma once

#include <cstdint>
#include <string_view>

#include "app/ui/kit/box.h"
#include "app/ui/kit/theme.h"

namespace quern::ui {

/// The current window's draw list, with edges one pixel soft at any pixel ratio.
ImDrawList& canvas();

void fill(Box box, Colour colour, float radius = size::radius);
void outline(Box box, Colour colour, float radius = size::radius, float thickness = 1);
void line(ImVec2 from, ImVec2 to, Colour colour, float thickness = 1);
void disc(ImVec2 centre, float radius, Colour colour);
/// A disc of a few points, as one quad: for when there are thousands.
void dot(ImVec2 centre, float radius, Colour colour);
void ring(ImVec2 centre, float radius, Colour colour, float thickness = 1);
/// Whether any of the box can be seen, so that what is scrolled away costs nothing.
bool visible(Box box);

enum class Align : std::uint8_t { left, centre, right };

struct TextStyle {
  Face face = Face::body;
  Colour colour = colour::text;
  Align align = Align::left;
};

/// Muted small print.
constexpr TextStyle caption(Align align = Align::left) {
  return {Face::small, colour::muted, align};
}

float text_width(std::string_view words, Face face = Face::body);
/// One line, in the middle of the box's height. It ends in "…" if it is too long.
void text(Box box, std::string_view words, TextStyle style = {});
/// Wrapped lines from the top left.
void paragraph(Box box, std::string_view words, TextStyle style = caption());
float paragraph_height(std::string_view words, float width, Face face = Face::small);
/// Takes as many rows as it needs.
void paragraph(Column& column, std::string_view words, TextStyle style = caption());
/// A section's name in small capitals.
void heading(Box box, std::string_view words);
/// A heading on a row of its own, with some room above it.
void section(Column& column, std::string_view title);

/// Keeps drawing inside a box for as long as it lives.
class Clip {
 public:
  explicit Clip(Box box) { ImGui::PushClipRect(box.min(), box.max(), true); }
  ~Clip() { ImGui::PopClipRect(); }
  Clip(const Clip&) = delete;
  Clip& operator=(const Clip&) = delete;
};

}  // namespace quern::ui
