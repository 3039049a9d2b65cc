// A steady tone depends on two angles alone, the carrier's and the modulator's. Its Fourier series
// in both has a term for each line j·fc + k·fm, whatever the waves, the modulation and the shaper,
// and whether or not the two frequencies are in a whole ratio. For sines the terms are the Bessel
// and Chebyshev amplitudes of the textbooks.
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>

#include "engine/analysis/phasor.h"
#include "engine/analysis/timbre.h"
#include "engine/dsp/fft.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double faintest_line = 1e-4;
/// Terms that are fainter than a line may still add up to one.
constexpr double faintest_term = 1e-5;
constexpr double same_line_hz = 1e-6;
/// In steps of wave_at: about a tenth of a second.
constexpr double most_work = 1 << 25;

struct Term {
  double frequency_hz = 0;
  std::complex<double> amount;
};

double wave_at(const Harmonics& harmonics, double turns) {
  const Phasor angle = Phasor::at(turns);
  Phasor sum;
  for (std::size_t k = harmonics.size(); k-- > 0;) {
    sum = Phasor{sum.re + harmonics[k].real(), sum.im + harmonics[k].imag()} * angle;
  }
  return sum.im;
}

/// What moves the phase in FM: the integral of the modulator, read from a quarter turn on so that a
/// sine acts as a cosine.
Harmonics integrated(Harmonics harmonics) {
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    const Phasor turned =
        Phasor{harmonics[k].real(), harmonics[k].imag()} * Phasor::at(static_cast<double>(k) / 4);
    harmonics[k] = std::complex(turned.re, turned.im) / static_cast<double>(k + 1);
  }
  return harmonics;
}

bool moves_phase(const Tone& tone) {
  return tone.voicing.modulation == Modulation::fm || tone.voicing.modulation == Modulation::pm;
}

double tone_at(const Tone& tone, double index, double carrier_turns, double modulator) {
  const double shift = moves_phase(tone) ? index * modulator / (2 * math::pi) : 0;
  double x = wave_at(tone.carrier, carrier_turns + shift);
  if (tone.voicing.shaper_terms > 0) {
    x = shaped(tone.voicing, std::clamp(x * tone.grain[LaneId::drive], -1.0, 1.0));
  }
  if (tone.voicing.modulation == Modulation::am) {
    return x * (1 + index * modulator);
  }
  return tone.voicing.modulation == Modulation::rm ? x * index * modulator : x;
}

/// Points round each angle that leave room for every term.
struct Grid {
  double carrier = 4;
  double modulator = 4;
};

Grid grid_for(const Tone& tone) {
  const double index = std::abs(tone.index());
  const double degree = std::max(1.0, tone.voicing.shaper_terms - 1.0);
  const double highest_j = degree * static_cast<double>(tone.carrier.size());
  double highest_k = index > 0 ? static_cast<double>(tone.modulator.size()) : 0;
  if (index > 0 && moves_phase(tone)) {
    double slope = 0;
    for (std::size_t k = 0; k < tone.modulator.size(); ++k) {
      slope += std::sqrt(std::norm(tone.modulator[k])) * static_cast<double>(k + 1);
    }
    highest_k = 12 * highest_k + 1.1 * highest_j * index * slope;
  }
  Grid grid;
  while (grid.carrier <= 2 * highest_j) {
    grid.carrier *= 2;
  }
  while (grid.modulator <= 2 * highest_k) {
    grid.modulator *= 2;
  }
  return grid;
}

std::vector<Term> series(const Tone& tone, int columns, int rows) {
  RealFft across(columns);
  RealFft down(rows);
  const auto width = static_cast<std::size_t>(across.bins());
  const auto height = static_cast<std::size_t>(rows);
  const double index = tone.index();
  const double start = tone.voicing.modulation == Modulation::fm ? wave_at(tone.modulator, 0) : 0;
  std::vector<std::complex<float>> halfway(width * height);
  std::vector<float> samples(static_cast<std::size_t>(columns));
  for (std::size_t row = 0; row < height; ++row) {
    const double modulator = wave_at(tone.modulator, static_cast<double>(row) / rows) - start;
    for (std::size_t n = 0; n < samples.size(); ++n) {
      const double turns = static_cast<double>(n) / columns + tone.grain[LaneId::phase] / 360;
      samples[n] = static_cast<float>(tone_at(tone, index, turns, modulator));
    }
    across.forward(samples, std::span(halfway).subspan(row * width, width));
  }

  // A modulator that stands still holds FM at its full deviation.
  const bool held = tone.voicing.modulation == Modulation::fm && tone.modulator_hz() == 0;
  const double carrier_hz = tone.carrier_hz() + (held ? tone.grain[LaneId::mod_amount] : 0);
  const double modulator_hz = tone.modulator_hz();
  std::vector<Term> terms;
  const auto add = [&](std::size_t j, double k, double re, double im) {
    // Each term with j > 0 also stands for its mirror image at −j, −k.
    const double scale = (j == 0 ? 1.0 : 2.0) / columns / rows;
    const double hz = static_cast<double>(j) * carrier_hz + k * modulator_hz;
    if ((std::abs(re) + std::abs(im)) * scale > faintest_term) {
      terms.push_back({std::abs(hz), {re * scale, (hz < 0 ? -im : im) * scale}});
    }
  };
  std::vector<float> reals(height);
  std::vector<float> imaginaries(height);
  std::vector<std::complex<float>> a(height / 2 + 1);
  std::vector<std::complex<float>> b(a.size());
  for (std::size_t j = 0; j + 1 < width; ++j) {
    for (std::size_t row = 0; row < height; ++row) {
      reals[row] = halfway[row * width + j].real();
      imaginaries[row] = halfway[row * width + j].imag();
    }
    down.forward(reals, a);
    down.forward(imaginaries, b);
    for (std::size_t k = 0; k < height / 2; ++k) {
      add(j, static_cast<double>(k), a[k].real() - b[k].imag(), a[k].imag() + b[k].real());
      if (k > 0) {
        add(j, -static_cast<double>(k), a[k].real() + b[k].imag(), b[k].real() - a[k].imag());
      }
    }
  }
  return terms;
}

}  // namespace

std::vector<Line> predicted_lines(Tone tone) {
  if (tone.voicing.modulation == Modulation::fm) {
    tone.modulator = integrated(tone.modulator);
  }
  const Grid grid = grid_for(tone);
  const auto harmonics = static_cast<double>(tone.carrier.size());
  if (grid.carrier * grid.modulator * (harmonics + 16) > most_work) {
    return {};
  }
  std::vector<Term> terms =
      series(tone, static_cast<int>(grid.carrier), static_cast<int>(grid.modulator));
  std::stable_sort(terms.begin(), terms.end(),
                   [](const Term& a, const Term& b) { return a.frequency_hz < b.frequency_hz; });

  std::vector<Line> lines;
  for (std::size_t i = 0; i < terms.size();) {
    const double hz = terms[i].frequency_hz;
    std::complex<double> sum;
    for (; i < terms.size() && terms[i].frequency_hz - hz < same_line_hz; ++i) {
      sum += terms[i].amount;
    }
    const Line line = hz < same_line_hz
                          ? Line{0, std::abs(sum.real())}
                          : Line{hz, std::sqrt(sum.real() * sum.real() + sum.imag() * sum.imag())};
    if (line.amplitude >= faintest_line) {
      lines.push_back(line);
    }
  }
  return lines;
}

}  // namespace quern
