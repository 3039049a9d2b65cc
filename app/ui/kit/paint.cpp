#include "app/ui/kit/paint.h"

#include <cfloat>
#include <string>

namespace quern::ui {
namespace {

constexpr std::string_view ellipsis = "…";

const char* end_of(std::string_view words) { return words.data() + words.size(); }

void write(ImVec2 at, std::string_view words, const TextStyle& style, float wrap = 0) {
  ImFont* face = font(style.face);
  canvas().AddText(face, face->FontSize, at, style.colour, words.data(), end_of(words), wrap);
}

}  // namespace

ImDrawList& canvas() {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list._FringeScale = 1 / ImGui::GetIO().DisplayFramebufferScale.x;
  return list;
}

void fill(Box box, Colour colour, float radius) {
  if (!box.empty() && visible(box)) {
    canvas().AddRectFilled(box.min(), box.max(), colour, radius);
  }
}

void outline(Box box, Colour colour, float radius, float thickness) {
  canvas().AddRect(box.min(), box.max(), colour, radius, 0, thickness);
}

void line(ImVec2 from, ImVec2 to, Colour colour, float thickness) {
  ImDrawList& list = canvas();
  if (from.x == to.x || from.y == to.y) {
    // Level and upright lines stay crisp on whole points.
    const ImVec2 low{std::floor(std::min(from.x, to.x)), std::floor(std::min(from.y, to.y))};
    const ImVec2 extent{std::max(std::abs(to.x - from.x), thickness),
                        std::max(std::abs(to.y - from.y), thickness)};
    list.AddRectFilled(low, low + extent, colour);
    return;
  }
  list.PathLineTo(from);
  list.PathLineTo(to);
  list.PathStroke(colour, 0, thickness);
}

void disc(ImVec2 centre, float radius, Colour colour) {
  canvas().AddCircleFilled(centre, radius, colour);
}

void dot(ImVec2 centre, float radius, Colour colour) {
  const Sprite& sprite = dot_sprite();
  const ImVec2 reach{radius * sprite.reach, radius * sprite.reach};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PrimReserve(6, 4);
  list.PrimRectUV(centre - reach, centre + reach, sprite.from, sprite.to, colour);
}

void ring(ImVec2 centre, float radius, Colour colour, float thickness) {
  canvas().AddCircle(centre, radius + 0.5F, colour, 0, thickness);
}

bool visible(Box box) { return ImGui::IsRectVisible(box.min(), box.max()); }

float text_width(std::string_view words, Face face) {
  if (words.empty()) {
    return 0;
  }
  const ImFont* used = font(face);
  return std::ceil(used->CalcTextSizeA(used->FontSize, FLT_MAX, 0, words.data(), end_of(words)).x);
}

void text(Box box, std::string_view words, TextStyle style) {
  words = words.substr(0, words.find('\n'));
  if (words.empty() || !visible(box)) {
    return;
  }
  const ImFont* face = font(style.face);
  float width = text_width(words, style.face);
  std::string shortened;
  if (width > box.width + 1) {
    const char* rest = nullptr;
    face->CalcTextSizeA(face->FontSize, box.width - text_width(ellipsis, style.face), 0,
                        words.data(), end_of(words), &rest);
    shortened.assign(words.data(), rest).append(ellipsis);
    words = shortened;
    width = text_width(words, style.face);
  }
  const float slack = style.align == Align::left     ? 0
                      : style.align == Align::centre ? (box.width - width) / 2
                                                     : box.width - width;
  write({std::round(box.x + slack), std::round(box.y + (box.height - face->FontSize) / 2)}, words,
        style);
}

void paragraph(Box box, std::string_view words, TextStyle style) {
  if (!words.empty()) {
    write(box.min(), words, style, box.width);
  }
}

float paragraph_height(std::string_view words, float width, Face face) {
  if (words.empty()) {
    return 0;
  }
  const ImFont* used = font(face);
  return used->CalcTextSizeA(used->FontSize, FLT_MAX, width, words.data(), end_of(words)).y;
}

void paragraph(Column& column, std::string_view words, TextStyle style) {
  paragraph(column.row(paragraph_height(words, column.width(), style.face), size::gap), words,
            style);
}

void heading(Box box, std::string_view words) {
  std::string capitals(words);
  for (char& letter : capitals) {
    if (letter >= 'a' && letter <= 'z') {
      letter = static_cast<char>(letter - 'a' + 'A');
    }
  }
  text(box, capitals, {Face::heading, colour::muted});
}

void section(Column& column, std::string_view title) {
  column.space(size::gap);
  heading(column.row(22), title);
}

}  // namespace quern::ui
