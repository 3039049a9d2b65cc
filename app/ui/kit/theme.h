// Every colour, size and face of the workstation.
#pragma once

#include <imgui.h>

#include <cstdint>

namespace quern::ui {

using Colour = ImU32;

constexpr Colour rgb(std::uint32_t hex) {
  return IM_COL32(hex >> 16, (hex >> 8) & 255, hex & 255, 255);
}

namespace colour {
inline constexpr Colour ground = rgb(0x111216);
inline constexpr Colour panel = rgb(0x1a1c23);
inline constexpr Colour well = rgb(0x0d0e12);    ///< Behind plots.
inline constexpr Colour vacant = rgb(0x1e2028);  ///< A place that could hold something.
inline constexpr Colour popup = rgb(0x1f222b);
inline constexpr Colour control = rgb(0x282b37);
inline constexpr Colour hover = rgb(0x333746);
inline constexpr Colour line = rgb(0x353947);
inline constexpr Colour grid = rgb(0x20232c);  ///< Rules inside plots.
inline constexpr Colour text = rgb(0xeeebe4);
inline constexpr Colour muted = rgb(0x979dad);
inline constexpr Colour faint = rgb(0x626879);
inline constexpr Colour accent = rgb(0xf2a930);
inline constexpr Colour on_accent = rgb(0x17130a);
inline constexpr Colour drawn = rgb(0x56b4e9);  ///< Whatever a generator decides.
inline constexpr Colour good = rgb(0x2fc495);
inline constexpr Colour warning = rgb(0xf0d442);
inline constexpr Colour danger = rgb(0xf2605a);
}  // namespace colour

/// After Okabe and Ito, so that neighbours differ for colour-blind eyes too.
Colour source_colour(int source);
/// With its opacity multiplied by `alpha`.
Colour faded(Colour colour, float alpha);
Colour mixed(Colour from, Colour to, float share);

namespace size {
inline constexpr float gap = 8;
inline constexpr float padding = 12;  ///< Inside a panel.
inline constexpr float control = 30;  ///< The height of a button or a field.
inline constexpr float radius = 6;
inline constexpr float panel_radius = 8;
}  // namespace size

enum class Face : std::uint8_t {
  body,
  strong,
  small,
  heading,  ///< Latin only.
  title,    ///< Latin only.
  code,     ///< With wider spaces and points, so that a chart's numbers stand apart.
};

ImFont* font(Face face);

/// A place in the font texture.
struct Sprite {
  ImVec2 from;
  ImVec2 to;
  float reach = 1;  ///< Half its side, in radii of the disc that it holds.
};
const Sprite& dot_sprite();

/// Styles the current ImGui context, and rasterises the faces for `scale` pixels to a point. Call
/// it between frames.
void load_theme(float scale);

}  // namespace quern::ui
