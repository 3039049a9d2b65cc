#include "engine/analysis/partials.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/dsp/fft.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

/// Long enough to part the notes of a chord in the bass.
constexpr double window_seconds = 0.3;
/// A sine spreads this many times its power over the bins of a Blackman–Harris window.
constexpr double window_bandwidth = 2.0044;
constexpr double tonal_prominence_db = 7;
/// A recording does not say how loud it is played, so its strongest partial is taken to be this.
constexpr double listening_db_spl = 60;
constexpr double faintest_amplitude = 1e-5;
constexpr double lowest_hz = 20;
constexpr double highest_hz = 16000;

double atan(double x) { return 2 * math::pi * math::atan2_turns(x, 1); }

double bark(double hz) { return 13 * atan(0.00076 * hz) + 3.5 * atan(hz * hz / (7500.0 * 7500.0)); }

double hearing_threshold_db(double hz) {
  const double khz = hz / 1000;
  return 3.64 * math::pow(khz, -0.8) - 6.5 * math::exp(-0.6 * (khz - 3.3) * (khz - 3.3)) +
         0.001 * khz * khz * khz * khz;
}

/// The ear takes pitch mostly from around 700 Hz.
double dominance(double hz) {
  const double distance = hz / 700 - 700 / hz;
  return 1 / std::sqrt(1 + 0.07 * distance * distance);
}

/// Moves the tonal peaks out of `power`, and leaves the noise there.
std::vector<Partial> take_peaks(std::vector<double>& power, double bin_hz, std::size_t lobe_bins) {
  const std::vector<double> whole = power;
  const double prominence = math::db_to_gain(2 * tonal_prominence_db);
  std::vector<Partial> peaks;
  for (std::size_t k = lobe_bins; static_cast<double>(k) * bin_hz < highest_hz; ++k) {
    // A quarter of a semitone to each side keeps a partial with vibrato in one piece.
    const std::size_t reach = std::max(lobe_bins, k / 68);
    if (k + reach >= whole.size()) {
      break;
    }
    const auto around = std::span(whole).subspan(k - reach, 2 * reach + 1);
    if (whole[k] <= prominence * std::max(around.front(), around.back()) ||
        &*std::max_element(around.begin(), around.end()) != &whole[k]) {
      continue;
    }
    const double below = math::log2(whole[k - 1]);
    const double above = math::log2(whole[k + 1]);
    const double shift = (above - below) / (2 * (2 * math::log2(whole[k]) - below - above));
    double sum = 0;
    for (std::size_t i = k - reach; i <= k + reach; ++i) {
      sum += power[i];
      power[i] = 0;
    }
    const Partial peak{(static_cast<double>(k) + shift) * bin_hz, std::sqrt(sum)};
    if (peak.frequency_hz >= lowest_hz && peak.amplitude >= faintest_amplitude) {
      peaks.push_back(peak);
    }
  }
  return peaks;
}

/// Gives each peak its weight, from how far it stands above the other peaks' excitation, the noise
/// in its critical band and the threshold of hearing.
void weigh(std::vector<Partial>& peaks, const std::vector<double>& noise, double bin_hz) {
  double strongest = 0;
  for (const Partial& peak : peaks) {
    strongest = std::max(strongest, peak.amplitude);
  }
  const double to_pressure = math::db_to_gain(listening_db_spl) / strongest;

  std::vector<double> bin_barks(noise.size());
  for (std::size_t k = 0; k < noise.size(); ++k) {
    bin_barks[k] = bark(static_cast<double>(k) * bin_hz);
  }
  std::vector<double> barks;
  std::vector<double> levels;
  for (const Partial& peak : peaks) {
    barks.push_back(bark(peak.frequency_hz));
    levels.push_back(math::gain_to_db(peak.amplitude * to_pressure));
  }

  for (std::size_t i = 0; i < peaks.size(); ++i) {
    double excitation = 0;
    for (std::size_t other = 0; other < peaks.size(); ++other) {
      // A tone masks further upward than downward, and the more so the louder it is.
      const double db_per_bark =
          other > i ? 27 : 24 + 230 / peaks[other].frequency_hz - 0.2 * levels[other];
      if (other != i) {
        excitation +=
            math::db_to_gain(levels[other] - db_per_bark * std::abs(barks[other] - barks[i]));
      }
    }
    double band_noise = 0;
    for (auto bin = std::lower_bound(bin_barks.begin(), bin_barks.end(), barks[i] - 0.5);
         bin != bin_barks.end() && *bin <= barks[i] + 0.5; ++bin) {
      band_noise += noise[static_cast<std::size_t>(bin - bin_barks.begin())];
    }
    const double masking = excitation * excitation + band_noise * to_pressure * to_pressure +
                           math::db_to_gain(2 * hearing_threshold_db(peaks[i].frequency_hz));
    const double excess_db = levels[i] - 10 * math::log10(masking);
    peaks[i].salience = (1 - math::exp(-excess_db / 15)) * dominance(peaks[i].frequency_hz);
  }
}

std::vector<Partial> find_partials(std::span<const std::span<const float>> channels, double rate,
                                   int count) {
  if (channels.empty() || channels[0].empty()) {
    return {};
  }
  int size = 256;
  while (size < window_seconds * rate) {
    size *= 2;
  }
  // A short sound's window is padded, which widens every peak by this much.
  const double padding = std::max(1.0, size / static_cast<double>(channels[0].size()));
  const double scale = 1 / (window_bandwidth * padding * static_cast<double>(channels.size()));
  std::vector<double> power(static_cast<std::size_t>(size) / 2 + 1);
  for (const std::span<const float> samples : channels) {
    const std::vector<float> amplitudes = amplitude_spectrum(samples, size);
    for (std::size_t k = 0; k < power.size(); ++k) {
      power[k] += scale * amplitudes[k] * amplitudes[k];
    }
  }

  const double bin_hz = rate / size;
  std::vector<Partial> partials =
      take_peaks(power, bin_hz, static_cast<std::size_t>(std::ceil(3 * padding)));
  if (partials.empty()) {
    return partials;
  }
  weigh(partials, power, bin_hz);
  std::erase_if(partials, [](const Partial& partial) { return !(partial.salience > 0); });
  while (static_cast<int>(partials.size()) > std::max(0, count)) {
    partials.erase(std::min_element(
        partials.begin(), partials.end(),
        [](const Partial& a, const Partial& b) { return a.salience < b.salience; }));
  }
  return partials;
}

}  // namespace

std::vector<Partial> salient_partials(std::span<const float> samples, double rate, int count) {
  return find_partials({&samples, 1}, rate, count);
}

std::vector<Partial> salient_partials(const Audio& sound, double from, double to, int count) {
  const auto frame = [&](double seconds) {
    return static_cast<std::size_t>(
        std::clamp(seconds * sound.rate, 0.0, static_cast<double>(sound.frames())));
  };
  const std::size_t first = frame(from);
  std::vector<std::span<const float>> channels;
  channels.reserve(sound.channels.size());
  for (const std::vector<float>& channel : sound.channels) {
    channels.push_back(std::span(channel).subspan(first, std::max(first, frame(to)) - first));
  }
  return find_partials(channels, sound.rate, count);
}

}  // namespace quern
