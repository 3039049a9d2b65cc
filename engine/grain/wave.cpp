// Prepares waves. A grain reads the fullest copy of the cycle whose harmonics stay below Nyquist.
#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/base/limits.h"
#include "engine/dsp/math.h"
#include "engine/dsp/random.h"
#include "engine/grain/source.h"
#include "engine/grain/source_layout.h"
#include "engine/grain/wave_series.h"

namespace quern {
namespace {

struct Recipe {
  std::vector<double> amplitudes;  ///< From harmonic 1 up.
  std::vector<int> tops;           ///< The top harmonic of each copy.
  int oversampling = 16;           ///< Samples for each cycle of a copy's top harmonic.
  bool cosines = false;            ///< An impulse: each copy is scaled to peak 1.
};

double classic_amplitude(Wave wave, int k) {
  switch (wave) {
    case Wave::saw:
      return (k % 2 == 1 ? 2 : -2) / (math::pi * k);
    case Wave::square:
      return k % 2 == 1 ? 4 / (math::pi * k) : 0;
    case Wave::triangle:
      return k % 2 == 1 ? (k % 4 == 1 ? 8 : -8) / (math::pi * math::pi * k * k) : 0;
    default:
      return 1;
  }
}

/// Copies lie a sixth apart at most, so only harmonics above 20 kHz at 48 kHz are lost early.
int next_top(int top) { return top + std::max(1, top / 6); }

Recipe classic_recipe(Wave wave) {
  // An impulse's top harmonics are as loud as its first, so they need finer samples.
  Recipe recipe{.oversampling = wave == Wave::impulse ? 32 : 16, .cosines = wave == Wave::impulse};
  for (int top = 1; top <= limits::highest_harmonic; top = next_top(top)) {
    recipe.tops.push_back(top);
  }
  for (int k = 1; k <= recipe.tops.back(); ++k) {
    recipe.amplitudes.push_back(classic_amplitude(wave, k));
  }
  return recipe;
}

Recipe drawn_recipe(std::span<const double> harmonics) {
  harmonics = harmonics.first(std::min<std::size_t>(harmonics.size(), limits::highest_harmonic));
  Recipe recipe{.amplitudes = {harmonics.begin(), harmonics.end()}, .oversampling = 128};
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    if (harmonics[k] != 0 && recipe.tops.size() < limits::wave_partials) {
      recipe.tops.push_back(static_cast<int>(k) + 1);
    }
  }
  return recipe;
}

int length_bits(const Recipe& recipe, int top) {
  const int bits =
      static_cast<int>(std::bit_width(static_cast<unsigned>(top * recipe.oversampling - 1)));
  return std::clamp(bits, 9, layout::longest_wave_bits);
}

/// The peak of a cycle, between its samples too.
double peak_of(const std::vector<double>& cycle) {
  double peak = 0;
  const std::size_t mask = cycle.size() - 1;
  for (std::size_t n = 0; n < cycle.size(); ++n) {
    const double before = std::abs(cycle[(n - 1) & mask]);
    const double here = std::abs(cycle[n]);
    const double after = std::abs(cycle[(n + 1) & mask]);
    const double curvature = 2 * here - before - after;
    if (here >= before && here >= after && curvature > 0) {
      peak = std::max(peak, here + (after - before) * (after - before) / (8 * curvature));
    }
  }
  return peak;
}

/// One cycle of a sine, to be added to a cycle at any harmonic.
class SineTable {
 public:
  explicit SineTable(std::size_t size) : values_(size) {
    for (std::size_t n = 0; n < size; ++n) {
      values_[n] = math::sin_turns(static_cast<double>(n) / static_cast<double>(size));
    }
  }

  void add(const Recipe& recipe, int harmonic, std::vector<double>& cycle) const {
    const double amplitude = recipe.amplitudes[harmonic - 1];
    const std::size_t shift = recipe.cosines ? values_.size() / 4 : 0;
    for (std::size_t n = 0; amplitude != 0 && n < cycle.size(); ++n) {
      cycle[n] += amplitude * values_[(n * harmonic + shift) & (values_.size() - 1)];
    }
  }

 private:
  std::vector<double> values_;
};

PreparedSource wave_table(const Recipe& recipe, bool to_peak_one) {
  if (recipe.tops.empty()) {
    return {};
  }
  const std::size_t header = 1 + layout::wave_row * recipe.tops.size();
  std::vector<float> block{static_cast<float>(recipe.tops.size())};
  block.resize(header);
  std::vector<double> cycle(std::size_t{1} << length_bits(recipe, recipe.tops.back()));
  const SineTable sine(cycle.size());
  int added = 0;
  std::size_t row = 1;
  for (const int top : recipe.tops) {
    while (added < top) {
      sine.add(recipe, ++added, cycle);
    }
    const int bits = length_bits(recipe, top);
    block[row++] = static_cast<float>(top);
    block[row++] = static_cast<float>(bits);
    const std::size_t start = block.size() + layout::wave_guard;
    block[row++] = static_cast<float>(start);
    const double scale = recipe.cosines ? 1.0 / top : 1;
    const std::size_t stride = cycle.size() >> bits;
    for (std::size_t n = 0; n < (std::size_t{1} << bits) + 2 * layout::wave_guard; ++n) {
      const std::size_t at = ((n - layout::wave_guard) * stride) & (cycle.size() - 1);
      block.push_back(static_cast<float>(scale * cycle[at]));
    }
  }
  if (const double peak = to_peak_one ? peak_of(cycle) : 0; peak > 0) {
    for (std::size_t n = header; n < block.size(); ++n) {
      block[n] = static_cast<float>(block[n] / peak);
    }
  }
  const SourceShape shape{.form = SourceForm::wave_table, .frames = block.size()};
  return {shape, std::move(block)};
}

PreparedSource noise() {
  Audio audio{.rate = 48000, .channels = {std::vector<float>(std::size_t{1} << 18)}};
  Random random(1);
  for (float& sample : audio.channels[0]) {
    sample = static_cast<float>(random.between(-1, 1));
  }
  PreparedSource source = prepare_recording(std::move(audio));
  source.shape.form = SourceForm::noise;
  return source;
}

/// Against the largest, so that no size of number overflows the table's floats.
std::vector<double> relative(std::span<const double> harmonics) {
  double largest = 0;
  for (const double amplitude : harmonics) {
    largest = std::max(largest, std::abs(amplitude));
  }
  std::vector<double> shares;
  for (const double amplitude : harmonics) {
    shares.push_back(largest > 0 ? amplitude / largest : 0);
  }
  return shares;
}

}  // namespace

std::vector<double> classic_harmonics(Wave wave, double cycles_per_frame) {
  int top = 1;
  while (next_top(top) <= limits::highest_harmonic && next_top(top) * cycles_per_frame < 0.5) {
    top = next_top(top);
  }
  std::vector<double> amplitudes;
  for (int k = 1; k <= top; ++k) {
    amplitudes.push_back(classic_amplitude(wave, k) / (wave == Wave::impulse ? top : 1));
  }
  return amplitudes;
}

double harmonics_peak(std::span<const double> harmonics) {
  const Recipe recipe = drawn_recipe(harmonics);
  if (recipe.tops.empty()) {
    return 0;
  }
  std::vector<double> cycle(std::size_t{1} << length_bits(recipe, recipe.tops.back()));
  const SineTable sine(cycle.size());
  for (const int harmonic : recipe.tops) {
    sine.add(recipe, harmonic, cycle);
  }
  return peak_of(cycle);
}

PreparedSource prepare_wave(Wave wave, std::span<const double> harmonics) {
  switch (wave) {
    case Wave::sine:
      return {{.form = SourceForm::sine}};
    case Wave::noise:
      return noise();
    case Wave::harmonics:
      return wave_table(drawn_recipe(relative(harmonics)), true);
    default:
      return wave_table(classic_recipe(wave), false);
  }
}

}  // namespace quern
