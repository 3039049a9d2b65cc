#include "app/ui/source_picture.h"

#include <array>
#include <numbers>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/plots.h"

namespace quern::ui {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// About −1 to 1, after `cycles` cycles.
double wave_at(const Source& source, double cycles) {
  const double phase = cycles - std::floor(cycles);
  switch (source.wave) {
    case Wave::saw:
      return phase < 0.5 ? 2 * phase : 2 * phase - 2;
    case Wave::square:
      return phase < 0.5 ? 1 : -1;
    case Wave::triangle:
      return std::asin(std::sin(turn * phase)) * 4 / turn;
    case Wave::impulse:
      return std::exp(-std::pow((phase - 0.25) * 24, 2));
    case Wave::noise:
      return std::fmod(std::sin(cycles * 977) * 4375, 1);
    case Wave::sine:
    case Wave::harmonics:
      break;
  }
  if (source.harmonics.empty()) {
    return std::sin(turn * phase);
  }
  double sum = 0;
  double power = 1e-12;
  for (std::size_t k = 0; k < std::min<std::size_t>(source.harmonics.size(), 12); ++k) {
    sum += source.harmonics[k] * std::sin(turn * phase * static_cast<double>(k + 1));
    power += source.harmonics[k] * source.harmonics[k];
  }
  return sum / std::sqrt(power) / 1.6;
}

void draw_live(Context& context, const Source& source, Box box, Colour colour) {
  const std::span<const float> peaks = context.studio.live().peaks();
  std::array<Peak, 512> columns{};
  const int count = std::clamp(static_cast<int>(box.width / 2), 1, int{columns.size()});
  const double per_column =
      std::max(source.live_seconds * context.studio.live().peaks_per_second() / count, 1e-3);
  for (int back = 0; back < count; ++back) {
    const auto from = static_cast<std::size_t>(back * per_column);
    const auto to = std::min(static_cast<std::size_t>((back + 1) * per_column) + 1, peaks.size());
    float& high = columns[count - 1 - back].high;
    for (std::size_t i = from; i < to; ++i) {
      high = std::max(high, peaks[peaks.size() - 1 - i]);
    }
    high = std::sqrt(high);  // A quiet room should show too.
  }
  plot_waveform(box, std::span(columns).first(count), colour, 1);
}

}  // namespace

void draw_source_picture(Context& context, int index, Box box, Colour colour) {
  const std::vector<Source>& sources = context.patch().sources;
  if (index >= static_cast<int>(sources.size()) || !visible(box)) {
    return;
  }
  const Source& source = sources[index];
  const Sound& sound = context.studio.sounds().at(index);
  if (source.kind == SourceKind::wave) {
    const double cycles = std::max(std::round(box.width / box.height / 2.5), 2.0);
    plot_line(
        box, [&](double across) { return 0.5 + 0.45 * wave_at(source, across * cycles); }, colour,
        0, 1.25F);
  } else if (source.kind == SourceKind::live) {
    draw_live(context, source, box, colour);
  } else if (sound.state == SoundState::loading) {
    progress_bar(box.centred(box.width, 3), sound.progress, colour);
  } else {
    plot_waveform(box, sound.waveform, faded(colour, sound.state == SoundState::ready ? 1 : 0.35F));
  }
}

double source_seconds(Context& context, int source) {
  const std::vector<Source>& sources = context.patch().sources;
  const bool live =
      source < static_cast<int>(sources.size()) && sources[source].kind == SourceKind::live;
  return live ? sources[source].live_seconds : context.studio.sounds().at(source).seconds;
}

}  // namespace quern::ui
