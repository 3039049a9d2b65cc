#include "tests/pictures/raster.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

namespace quern::test {
namespace {

struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgb;
};

float channel(ImU32 colour, int index) { return static_cast<float>((colour >> (8 * index)) & 255); }

/// The font texture's coverage, read between its texels.
float coverage(ImVec2 uv) {
  const ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  const float x = uv.x * static_cast<float>(atlas.TexWidth) - 0.5F;
  const float y = uv.y * static_cast<float>(atlas.TexHeight) - 0.5F;
  const auto texel = [&](int right, int down) {
    const int column = std::clamp(static_cast<int>(std::floor(x)) + right, 0, atlas.TexWidth - 1);
    const int row = std::clamp(static_cast<int>(std::floor(y)) + down, 0, atlas.TexHeight - 1);
    return static_cast<float>(atlas.TexPixelsAlpha8[row * atlas.TexWidth + column]) / 255;
  };
  const float across = x - std::floor(x);
  return std::lerp(std::lerp(texel(0, 0), texel(1, 0), across),
                   std::lerp(texel(0, 1), texel(1, 1), across), y - std::floor(y));
}

/// Twice the signed area of a triangle.
double area(ImVec2 a, ImVec2 b, double x, double y) {
  return (double{b.x} - a.x) * (y - a.y) - (double{b.y} - a.y) * (x - a.x);
}

void fill_triangle(Image& image, const std::array<ImDrawVert, 3>& corners, ImVec4 clip) {
  const auto& [a, b, c] = corners;
  const double whole = area(a.pos, b.pos, c.pos.x, c.pos.y);
  if (whole == 0) {
    return;
  }
  const auto from = [](float limit, float p, float q, float r) {
    return static_cast<int>(std::max({limit, std::min({p, q, r}), 0.F}));
  };
  const auto to = [](int size, float limit, float p, float q, float r) {
    return std::min({size, static_cast<int>(limit), static_cast<int>(std::max({p, q, r}) + 1)});
  };
  const bool plain = a.uv.x == b.uv.x && a.uv.x == c.uv.x;
  const int right = to(image.width, clip.z, a.pos.x, b.pos.x, c.pos.x);
  const int bottom = to(image.height, clip.w, a.pos.y, b.pos.y, c.pos.y);
  for (int y = from(clip.y, a.pos.y, b.pos.y, c.pos.y); y < bottom; ++y) {
    for (int x = from(clip.x, a.pos.x, b.pos.x, c.pos.x); x < right; ++x) {
      // Slightly off the pixel's centre, so that it never lies on an edge that two triangles share.
      const double px = x + 0.5013;
      const double py = y + 0.5007;
      const auto wa = static_cast<float>(area(b.pos, c.pos, px, py) / whole);
      const auto wb = static_cast<float>(area(c.pos, a.pos, px, py) / whole);
      const auto wc = static_cast<float>(area(a.pos, b.pos, px, py) / whole);
      if (wa < 0 || wb < 0 || wc < 0) {
        continue;
      }
      const auto mix = [&](int i) {
        return wa * channel(corners[0].col, i) + wb * channel(corners[1].col, i) +
               wc * channel(corners[2].col, i);
      };
      const float alpha = mix(3) / 255 * (plain ? 1 : coverage(a.uv * wa + b.uv * wb + c.uv * wc));
      std::uint8_t* pixel = &image.rgb[3 * (static_cast<std::size_t>(y) * image.width + x)];
      for (int i = 0; i < 3; ++i) {
        const float under = pixel[i];
        pixel[i] = static_cast<std::uint8_t>(std::lrint(under + (mix(i) - under) * alpha));
      }
    }
  }
}

Image rasterise(const ImDrawData& frame, ImU32 ground, ui::Place crop) {
  Image image{static_cast<int>(crop.width), static_cast<int>(crop.height), {}};
  image.rgb.resize(std::size_t{3} * image.width * image.height);
  for (std::size_t i = 0; i < image.rgb.size(); ++i) {
    image.rgb[i] = static_cast<std::uint8_t>(channel(ground, static_cast<int>(i % 3)));
  }
  const auto in_pixels = [&](ImVec2 point) {
    return point * frame.FramebufferScale - ImVec2{std::floor(crop.x), std::floor(crop.y)};
  };
  for (const ImDrawList* list : frame.CmdLists) {
    for (const ImDrawCmd& command : list->CmdBuffer) {
      const ImVec2 low = in_pixels({command.ClipRect.x, command.ClipRect.y});
      const ImVec2 high = in_pixels({command.ClipRect.z, command.ClipRect.w});
      for (unsigned first = 0; first < command.ElemCount; first += 3) {
        std::array<ImDrawVert, 3> corners{};
        for (unsigned k = 0; k < 3; ++k) {
          corners[k] = list->VtxBuffer.Data[list->IdxBuffer.Data[command.IdxOffset + first + k]];
          corners[k].pos = in_pixels(corners[k].pos);
        }
        fill_triangle(image, corners, {low.x, low.y, high.x, high.y});
      }
    }
  }
  return image;
}

std::string big_endian(unsigned long value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
          static_cast<char>(value >> 8), static_cast<char>(value)};
}

std::string chunk(const std::string& type, const std::string& body) {
  const std::string both = type + body;
  return big_endian(body.size()) + both +
         big_endian(crc32(0, reinterpret_cast<const Bytef*>(both.data()), both.size()));
}

}  // namespace

std::string png_of(const ImDrawData& frame, ImU32 ground, ui::Place crop) {
  const Image image = rasterise(frame, ground, crop);
  const std::ptrdiff_t stride = std::ptrdiff_t{3} * image.width;
  std::vector<Bytef> rows;
  for (auto row = image.rgb.begin(); row != image.rgb.end(); row += stride) {
    rows.push_back(0);  // No filter, which suits flat colour best.
    rows.insert(rows.end(), row, row + stride);
  }
  uLongf size = compressBound(rows.size());
  std::string packed(size, 0);
  compress2(reinterpret_cast<Bytef*>(packed.data()), &size, rows.data(), rows.size(), 7);
  packed.resize(size);
  const std::string eight_bit_rgb{8, 2, 0, 0, 0};
  return "\x89PNG\r\n\x1a\n" +
         chunk("IHDR", big_endian(image.width) + big_endian(image.height) + eight_bit_rgb) +
         chunk("IDAT", packed) + chunk("IEND", "");
}

}  // namespace quern::test
