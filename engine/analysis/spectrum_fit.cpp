#include "engine/analysis/spectrum_fit.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include "engine/analysis/trial.h"
#include "engine/dsp/fft.h"
#include "engine/dsp/math.h"
#include "engine/player/offline.h"

namespace quern {
namespace {

constexpr std::size_t band_count = BandEnergies{}.size();
constexpr double band_of_1_khz = 17;
constexpr double rate = 48000;
constexpr int rounds = 16;
/// The fit only touches up: the streams keep their balance within this factor of energy.
constexpr double largest_change = 10;
/// Bands this far below the strongest have little say.
constexpr double faint_share = 3e-4;

double lower_edge_hz(std::size_t band) {
  return 1000 * math::exp2((static_cast<double>(band) - band_of_1_khz - 0.5) / 3);
}

/// How a Hann grain's energy spreads about its frequency.
class Skirt {
 public:
  Skirt() {
    for (std::size_t i = 1; i < sums_.size(); ++i) {
      const double x = (static_cast<double>(i) - 0.5) / steps_per_bin;
      const double amplitude = math::sin_turns(x / 2) / (x * (1 - x * x));
      sums_[i] = sums_[i - 1] + amplitude * amplitude;
    }
  }

  /// The share between the grain's frequency and `bins` from it, negative below.
  [[nodiscard]] double share_to(double bins) const {
    const double place = std::min(std::abs(bins), reach_bins - 1.0) * steps_per_bin;
    const auto below = static_cast<std::size_t>(place);
    const double sum =
        sums_[below] + (place - std::floor(place)) * (sums_[below + 1] - sums_[below]);
    return std::copysign(sum / sums_.back() / 2, bins);
  }

 private:
  static constexpr int steps_per_bin = 8;
  static constexpr int reach_bins = 16;
  std::array<double, std::size_t{steps_per_bin} * reach_bins> sums_{};
};

/// One level of one stream, and what the grains around it bring to each band.
struct Node {
  Point* level = nullptr;
  BandEnergies energies{};
  double factor = 1;
};

void add_nodes(std::vector<Node>& nodes, Stream& stream, const Patch& texture) {
  const Skirt skirt;
  std::array<double, band_count + 1> edges_hz{};
  for (std::size_t band = 0; band < edges_hz.size(); ++band) {
    edges_hz[band] = lower_edge_hz(band);
  }
  const auto first = static_cast<std::ptrdiff_t>(nodes.size());
  for (Point& level : stream.lanes[LaneId::gain]->follow->points) {
    nodes.push_back({.level = &level});
  }
  for (const Event& event : trial_events(stream, texture)) {
    Node& nearest = *std::min_element(nodes.begin() + first, nodes.end(), [&](auto& a, auto& b) {
      return std::abs(a.level->x - event.frequency_hz) < std::abs(b.level->x - event.frequency_hz);
    });
    // What reaches below 0 Hz folds back.
    const auto share_below = [&](double hz) {
      const double seconds = event.duration_ms / 1000;
      return skirt.share_to((hz - event.frequency_hz) * seconds) +
             skirt.share_to((hz + event.frequency_hz) * seconds);
    };
    double below = share_below(edges_hz[0]);
    for (std::size_t band = 0; band < band_count; ++band) {
      const double above = share_below(edges_hz[band + 1]);
      nearest.energies[band] += event.energy * (above - below);
      below = above;
    }
  }
}

/// One multiplicative update for the Itakura–Saito divergence, which like the ear weighs ratios.
void improve(std::vector<Node>& nodes, const BandEnergies& wanted) {
  const double faint = faint_share * *std::max_element(wanted.begin(), wanted.end());
  BandEnergies present{};
  present.fill(faint);
  for (const Node& node : nodes) {
    for (std::size_t band = 0; band < band_count; ++band) {
      present[band] += node.factor * node.energies[band];
    }
  }
  for (Node& node : nodes) {
    double up = 0;
    double down = 0;
    for (std::size_t band = 0; band < band_count; ++band) {
      const double share = node.energies[band] / present[band];
      up += share * (wanted[band] + faint) / present[band];
      down += share;
    }
    if (down > 0) {
      node.factor =
          std::clamp(node.factor * std::sqrt(up / down), 1 / largest_change, largest_change);
    }
  }
}

}  // namespace

Result<BandEnergies> band_energies(std::span<const Atom> atoms) {
  constexpr std::size_t size = 32768;
  constexpr std::size_t hop = size / 2;
  const Result<Piece> piece = piece_from_grains(to_grains(atoms));
  QUERN_TRY(piece);
  OfflineRenderer renderer(*piece, {}, {.rate = rate});

  // The squares of sine windows that overlap by half sum to 1.
  std::vector<float> window(size);
  for (std::size_t n = 0; n < size; ++n) {
    window[n] = static_cast<float>(math::sin_turns((static_cast<double>(n) + 0.5) / size / 2));
  }
  RealFft fft(size);
  std::array<std::vector<float>, 2> recent{std::vector<float>(size), std::vector<float>(size)};
  std::vector<float> frame(size);
  std::vector<std::complex<float>> bins(hop + 1);
  BandEnergies energies{};
  const auto hops = static_cast<int>(piece->score->seconds * rate / hop) + 2;
  for (int i = 0; i < hops; ++i) {
    renderer.render(std::array{recent[0].data() + hop, recent[1].data() + hop}, hop);
    for (std::vector<float>& samples : recent) {
      std::transform(samples.begin(), samples.end(), window.begin(), frame.begin(),
                     std::multiplies<>());
      std::copy_n(samples.data() + hop, hop, samples.data());
      fft.forward(frame, bins);
      for (std::size_t band = 0; band < band_count; ++band) {
        const auto bin_at = [](double hz) {
          return static_cast<std::size_t>(std::ceil(hz * size / rate));
        };
        const std::size_t end = bin_at(lower_edge_hz(band + 1));
        for (std::size_t k = bin_at(lower_edge_hz(band)); k < end; ++k) {
          const double re = bins[k].real();
          const double im = bins[k].imag();
          energies[band] += (re * re + im * im) * 2 / size / rate;
        }
      }
    }
  }
  return energies;
}

void fit_spectrum(Patch& texture, const BandEnergies& wanted) {
  std::vector<Node> nodes;
  for (Stream& stream : texture.streams) {
    add_nodes(nodes, stream, texture);
  }
  for (int round = 0; round < rounds; ++round) {
    improve(nodes, wanted);
  }
  for (const Node& node : nodes) {
    node.level->y = std::round(node.level->y + 10 * math::log10(node.factor)) + 0.0;
  }
}

}  // namespace quern
