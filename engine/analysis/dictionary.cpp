#include "engine/analysis/dictionary.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace quern {
namespace {

constexpr int shortest_window = 16;
constexpr double longest_seconds = 1;
constexpr std::size_t most_candidates = std::size_t{1} << 22;
/// Frames transformed between two chances to cancel.
constexpr int frames_between_checks = 1 << 18;
/// An atom's misfit leaves peaks of about this share of its energy at its own length.
constexpr double misfit = 0.25;

/// Keeps the stronger half, and returns the energy where that starts.
float drop_weaker_half(std::vector<Candidate>& candidates) {
  const auto middle = candidates.begin() + static_cast<std::ptrdiff_t>(candidates.size() / 2);
  std::nth_element(candidates.begin(), middle, candidates.end(), std::greater<>());
  const float floor = middle->energy;
  candidates.erase(middle, candidates.end());
  return floor;
}

Float4 larger(Float4 a, Float4 b) { return a > b ? a : b; }

}  // namespace

int Dictionary::longest_window(std::size_t frames, double rate) {
  int length = shortest_window;
  while (2 * length <= rate * longest_seconds && static_cast<std::size_t>(length) < frames) {
    length *= 2;
  }
  return length;
}

Dictionary::Dictionary(std::size_t frames, int longest)
    : frames_(static_cast<std::size_t>(longest)),
      spectrum_(frames_.size() / 2 + 1),
      energies_(spectrum_.size()) {
  // Atoms that overhang the end leave some residual there, so the grid goes on a little.
  const std::size_t covered = frames + frames_.size() / 4;
  for (int length = shortest_window; length <= longest; length *= 2) {
    Scale scale{.length = length, .fft = std::make_unique<RealFft4>(length)};
    for (int n = 0; n < length; ++n) {
      const double turns = static_cast<double>(n) / length;
      scale.window.push_back(static_cast<float>(0.5 - 0.5 * math::cos_turns(turns)));
    }
    scale.bounds.assign(covered / scale.window.size() + 1, std::numeric_limits<float>::infinity());
    scales_.push_back(std::move(scale));
  }
}

void Dictionary::transform(const Residual& residual, Scale& scale, int tile) {
  const std::size_t length = scale.window.size();
  const std::size_t hop = length / 4;
  // A sine's share of the energy of a Hann window is 3/16 of its length.
  const float to_energy = 16.0F / (3.0F * static_cast<float>(length));
  std::fill_n(energies_.begin(), length / 2 + 1, Float4(0));
  for (int channel = 0; channel < residual.channels(); ++channel) {
    const int first = tile * scale.length - scale.length / 2;
    const float* from = residual.samples(channel) + first;
    for (std::size_t n = 0; n < length; ++n) {
      frames_[n] =
          Float4{from[n], from[n + hop], from[n + 2 * hop], from[n + 3 * hop]} * scale.window[n];
    }
    scale.fft->forward(frames_, spectrum_);
    for (std::size_t k = 0; k <= length / 2; ++k) {
      const Complex4& bin = spectrum_[k];
      energies_[k] += (bin.re * bin.re + bin.im * bin.im) * to_energy;
    }
  }
  // The two end bins have no sine part, and their cosine has all of the window's energy.
  energies_[0] *= 0.5F;
  energies_[length / 2] *= 0.5F;
}

float Dictionary::collect_peaks(int length, int tile, float floor,
                                std::vector<Candidate>& candidates) const {
  const auto last = static_cast<std::size_t>(length / 2);
  Float4 highest = 0;
  for (std::size_t k = 0; k <= last; ++k) {
    const Float4 here = energies_[k];
    highest = larger(highest, here);
    const auto loud = here >= floor;
    if ((loud[0] | loud[1] | loud[2] | loud[3]) == 0) {
      continue;
    }
    const Float4 below = energies_[k == 0 ? 1 : k - 1];
    const Float4 above = energies_[k == last ? last - 1 : k + 1];
    const Float4 earlier = here.xxyz;
    const Float4 later = here.yzww;
    const Float4 neighbours = larger(larger(below, above), larger(earlier, later));
    for (int lane = 0; lane < 4; ++lane) {
      if (here[lane] < floor || here[lane] < neighbours[lane]) {
        continue;
      }
      // Where a steady sine lies between the bins of a Hann window.
      const float low = std::sqrt(below[lane]);
      const float high = std::sqrt(above[lane]);
      const float shift = 2 * (high - low) / (low + 2 * std::sqrt(here[lane]) + high);
      candidates.push_back({here[lane], tile * length + lane * length / 4, length,
                            (static_cast<float>(k) + shift) / static_cast<float>(length)});
    }
  }
  return std::max({highest[0], highest[1], highest[2], highest[3]});
}

bool Dictionary::search(const Residual& residual, float& floor, std::vector<Candidate>& candidates,
                        const std::function<bool()>& go_on) {
  int unchecked = 0;
  for (Scale& scale : scales_) {
    for (int tile = 0; tile < static_cast<int>(scale.bounds.size()); ++tile) {
      float& bound = scale.bounds[static_cast<std::size_t>(tile)];
      if (bound < floor) {
        continue;
      }
      transform(residual, scale, tile);
      bound = collect_peaks(scale.length, tile, floor, candidates);
      if (candidates.size() > most_candidates) {
        floor = drop_weaker_half(candidates);
      }
      unchecked += scale.length;
      if (unchecked >= frames_between_checks) {
        unchecked = 0;
        if (!go_on()) {
          return false;
        }
      }
    }
  }
  return true;
}

void Dictionary::disturb(const AtomShape& shape, double energy) {
  for (Scale& scale : scales_) {
    const double length = scale.length;
    const double likeness = std::min(length, shape.length) / std::max(length, shape.length);
    const auto left = static_cast<float>(misfit * likeness * energy);
    const int first = std::max(0, static_cast<int>(shape.start() / length - 0.25));
    const int last = std::min(static_cast<int>(scale.bounds.size()) - 1,
                              static_cast<int>(std::lround(shape.end() / length)));
    for (int tile = first; tile <= last; ++tile) {
      float& bound = scale.bounds[static_cast<std::size_t>(tile)];
      bound = std::max(bound, left);
    }
  }
}

float Dictionary::ceiling() const {
  float highest = 0;
  for (const Scale& scale : scales_) {
    highest = std::max(highest, *std::max_element(scale.bounds.begin(), scale.bounds.end()));
  }
  return highest;
}

}  // namespace quern
