#include "app/ui/timeline/probability_image.h"

#include <span>

#include "engine/sequence/distribution.h"

namespace quern::ui {
namespace {

constexpr int columns = 161;
constexpr int rows = 64;

Colour glow(float brightness) {
  return faded(mixed(colour::drawn, colour::text, std::max(0.F, brightness - 0.7F) * 2),
               brightness);
}

}  // namespace

void ProbabilityImage::work_out() {
  brightness_.assign(std::size_t{columns} * rows, 0);
  for (int column = 0; column < columns; ++column) {
    const double time = seconds_.low + (seconds_.high - seconds_.low) * column / (columns - 1);
    const Range mask = draw_range(draw_, time);
    if (mask.low == mask.high) {
      continue;  // A single value is drawn as a line.
    }
    const std::span<float> bins = std::span(brightness_).subspan(column * rows, rows);
    draw_density(draw_, time, draw_.range, bins);
    for (float& bin : bins) {
      // An even spread over the whole height is dim, and a narrow peak nears white.
      const float times_even = bin * rows;
      bin = times_even / (times_even + 3);
    }
  }
}

void ProbabilityImage::draw(Box box, const Draw& draw, const ZoomAxis& time) {
  if (brightness_.empty() || draw != draw_ || time.view() != seconds_) {
    draw_ = draw;
    seconds_ = time.view();
    work_out();
  }
  ImDrawList& list = canvas();
  const ImVec2 uv = ImGui::GetFontTexUvWhitePixel();
  list.PrimReserve(6 * (columns - 1) * (rows - 1), columns * rows);
  const ImDrawIdx first = list._VtxCurrentIdx;
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      const double up = row == 0 ? 0 : row == rows - 1 ? 1 : (row + 0.5) / rows;
      list.PrimWriteVtx(box.at(static_cast<double>(column) / (columns - 1), up), uv,
                        glow(brightness_[column * rows + row]));
      if (column > 0 && row > 0) {
        const ImDrawIdx here = first + column * rows + row;
        for (const int back : {0, 1, rows + 1, 0, rows + 1, rows}) {
          list.PrimWriteIdx(here - back);
        }
      }
    }
  }
}

}  // namespace quern::ui
