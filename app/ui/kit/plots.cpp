#include "app/ui/kit/plots.h"

#include <array>

namespace quern::ui {

void plot_line(Box box, const std::function<double(double)>& height, Colour colour, float wash,
               float thickness) {
  if (!visible(box)) {
    return;
  }
  std::array<ImVec2, 512> points;
  const int count = std::clamp(static_cast<int>(box.width / 1.5F), 2, int{points.size()});
  for (int i = 0; i < count; ++i) {
    const double across = static_cast<double>(i) / (count - 1);
    points[i] = box.at(across, std::clamp(height(across), 0.0, 1.0));
  }
  ImDrawList& list = canvas();
  if (wash > 0) {
    const ImVec2 uv = ImGui::GetFontTexUvWhitePixel();
    const Colour tint = faded(colour, wash);
    list.PrimReserve(6 * (count - 1), 4 * (count - 1));
    for (int i = 1; i < count; ++i) {
      list.PrimQuadUV(points[i - 1], points[i], {points[i].x, box.bottom()},
                      {points[i - 1].x, box.bottom()}, uv, uv, uv, uv, tint);
    }
  }
  list.AddPolyline(points.data(), count, colour, 0, thickness);
}

void plot_bars(Box box, std::span<const float> values, float top, Colour colour) {
  if (values.empty() || !(top > 0) || !visible(box)) {
    return;
  }
  const std::size_t count = std::min(values.size(), static_cast<std::size_t>(box.width) + 1);
  const float gap = box.width / static_cast<float>(count) >= 4 ? 1 : 0;
  for (std::size_t i = 0; i < count; ++i) {
    const float value = *std::max_element(values.begin() + i * values.size() / count,
                                          values.begin() + (i + 1) * values.size() / count);
    Box bar = box.column(static_cast<int>(i), static_cast<int>(count), gap);
    fill(bar.cut_bottom(box.height * std::clamp(value / top, 0.F, 1.F)), colour, 0);
  }
}

void plot_waveform(Box box, std::span<const Peak> peaks, Colour colour, float top) {
  if (peaks.empty() || box.width < 4 || !visible(box)) {
    return;
  }
  std::array<float, 1024> levels;
  const std::size_t count = std::min(static_cast<std::size_t>(box.width / 2), levels.size());
  float loudest = 1e-6F;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t from = i * peaks.size() / count;
    const std::size_t to = std::max((i + 1) * peaks.size() / count, from + 1);
    float level = 0;
    for (std::size_t k = from; k < to; ++k) {
      level = std::max(level, std::max(peaks[k].high, -peaks[k].low));
    }
    levels[i] = level;
    loudest = std::max(loudest, level);
  }
  const float scale = box.height / 2 / (top > 0 ? top : loudest);
  const float pitch = count == levels.size() ? box.width / static_cast<float>(count) : 2;
  const float middle = std::round(box.centre().y);
  ImDrawList& list = canvas();
  list.PrimReserve(static_cast<int>(6 * count), static_cast<int>(4 * count));
  for (std::size_t i = 0; i < count; ++i) {
    const float reach = std::clamp(levels[i] * scale, 0.51F, std::max(box.height / 2, 0.51F));
    const float x = std::floor(box.x + pitch * static_cast<float>(i));
    list.PrimRect({x, middle - reach}, {x + 1.4F, middle + reach}, colour);
  }
}

void plot_level(Box box, float amplitude) {
  const float decibels = 20 * std::log10(std::max(amplitude, 1e-6F));
  const float radius = std::min(box.height / 2, 3.F);
  fill(box, colour::well, radius);
  box.width *= std::clamp(1 + decibels / 60, 0.F, 1.F);
  fill(box,
       decibels > -0.1F ? colour::danger
       : decibels > -3  ? colour::warning
                        : colour::good,
       radius);
}

}  // namespace quern::ui
