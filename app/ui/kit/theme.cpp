#include "app/ui/kit/theme.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/base/embedded.h"

namespace quern {
std::span<const EmbeddedFile> embedded_fonts();
}

namespace quern::ui {
namespace {

enum class File : std::uint8_t { regular, semibold, icons };

/// ImGui sizes a face by its line, which in Inter is this many ems.
constexpr float line_in_ems = 1.21F;

void add_file(File file, float points, float scale, bool merge, float drop = 0, float pitch = 0) {
  static constexpr std::array<ImWchar, 7> letters{0x20, 0x4ff, 0x1e9e, 0x1e9e, 0x2000, 0x2318, 0};
  static constexpr std::array<ImWchar, 3> icons{0xe000, 0xefff, 0};
  const std::string_view bytes = embedded_fonts()[static_cast<std::size_t>(file)].bytes;
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.MergeMode = merge;
  config.RasterizerDensity = scale;
  config.OversampleH = scale < 2 && file != File::icons ? 3 : 1;
  config.RasterizerMultiply = scale < 2 ? 1.15F : 1;  // Light strokes on a dark ground look thin.
  config.GlyphOffset.y = drop;
  config.GlyphMinAdvanceX = pitch;
  ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(bytes.data()),
                                             static_cast<int>(bytes.size()), points, &config,
                                             file == File::icons ? icons.data() : letters.data());
}

Sprite dot;

void build_with_dot(ImFontAtlas& atlas, float scale) {
  const float radius = std::ceil(3.5F * scale);
  const int side = 2 * static_cast<int>(radius) + 2;
  const int index = atlas.AddCustomRectRegular(side, side);
  unsigned char* pixels = nullptr;
  int width = 0;
  atlas.GetTexDataAsAlpha8(&pixels, &width, nullptr);
  const ImFontAtlasCustomRect& rect = *atlas.GetCustomRectByIndex(index);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const float distance =
          std::hypot(static_cast<float>(x) - radius - 0.5F, static_cast<float>(y) - radius - 0.5F);
      pixels[(rect.Y + y) * width + rect.X + x] =
          static_cast<unsigned char>(255 * std::clamp(radius + 0.5F - distance, 0.F, 1.F));
    }
  }
  atlas.CalcCustomRectUV(&rect, &dot.from, &dot.to);
  dot.reach = (radius + 1) / radius;
}

/// In the order of Face.
void load_faces(float scale) {
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  // The height stays a power of two: WebGL 1 reads any other repeating texture as black.
  atlas.Flags = ImFontAtlasFlags_NoMouseCursors;
  atlas.TexDesiredWidth = scale > 1.5F ? 2048 : 1024;
  const auto line = [](float ems) { return std::round(ems * line_in_ems); };
  add_file(File::regular, line(13), scale, false);
  add_file(File::icons, 15, scale, true, 2);
  add_file(File::semibold, line(13), scale, false);
  add_file(File::regular, line(13), scale, true);
  add_file(File::icons, 15, scale, true, 2);
  add_file(File::regular, line(11.5F), scale, false);
  add_file(File::icons, 12, scale, true, 1);
  add_file(File::semibold, line(11), scale, false);
  add_file(File::semibold, line(18), scale, false);
  add_file(File::icons, 20, scale, true, 3);
  add_file(File::regular, line(13), scale, false, 0, 5);
  build_with_dot(atlas, scale);
}

void load_style() {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {0, 0};
  style.WindowMinSize = {1, 1};
  style.WindowBorderSize = 0;
  style.ChildBorderSize = 0;
  style.PopupBorderSize = 1;
  style.PopupRounding = size::panel_radius;
  style.FramePadding = {10, 7};
  style.FrameRounding = size::radius;
  style.ItemSpacing = {4, 4};
  style.ScrollbarSize = 9;
  style.DisplaySafeAreaPadding = {0, 0};

  const auto set = [&](ImGuiCol slot, Colour value) {
    style.Colors[slot] = ImGui::ColorConvertU32ToFloat4(value);
  };
  set(ImGuiCol_Text, colour::text);
  set(ImGuiCol_TextDisabled, colour::faint);
  set(ImGuiCol_TextSelectedBg, faded(colour::accent, 0.35F));
  set(ImGuiCol_WindowBg, colour::popup);
  set(ImGuiCol_ChildBg, 0);
  set(ImGuiCol_PopupBg, colour::popup);
  set(ImGuiCol_Border, colour::line);
  set(ImGuiCol_FrameBg, colour::well);
  set(ImGuiCol_ScrollbarBg, 0);
  set(ImGuiCol_ScrollbarGrab, colour::line);
  set(ImGuiCol_ScrollbarGrabHovered, colour::faint);
  set(ImGuiCol_ScrollbarGrabActive, colour::muted);
  set(ImGuiCol_NavHighlight, colour::drawn);
  set(ImGuiCol_ModalWindowDimBg, faded(rgb(0), 0.6F));
}

}  // namespace

Colour source_colour(int source) {
  static constexpr std::array<Colour, 8> colours{colour::accent, colour::drawn, colour::good,
                                                 rgb(0xd985b8),  rgb(0xf0e442), rgb(0x7f8cf5),
                                                 rgb(0xe8703a),  rgb(0xc9ced9)};
  return colours[static_cast<std::size_t>(source) % colours.size()];
}

Colour faded(Colour colour, float alpha) {
  const auto opacity = static_cast<float>(colour >> IM_COL32_A_SHIFT) * std::clamp(alpha, 0.F, 1.F);
  return (colour & ~IM_COL32_A_MASK) | static_cast<Colour>(opacity) << IM_COL32_A_SHIFT;
}

Colour mixed(Colour from, Colour to, float share) {
  Colour result = 0;
  for (int shift = 0; shift < 32; shift += 8) {
    const auto a = static_cast<float>((from >> shift) & 255);
    const auto b = static_cast<float>((to >> shift) & 255);
    result |= static_cast<Colour>(a + (b - a) * share) << shift;
  }
  return result;
}

ImFont* font(Face face) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(face)]; }

const Sprite& dot_sprite() { return dot; }

void load_theme(float scale) {
  load_faces(scale);
  load_style();
}

}  // namespace quern::ui
