#include "engine/analysis/timbre.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr int largest_term = 64;
/// Loose enough for a ratio typed with three decimals, such as 1.333 for 3:4.
constexpr double ratio_tolerance = 0.0015;
constexpr double audible_alias = 0.001;

Ratio lowest_terms(Ratio ratio) {
  const int divisor = std::gcd(ratio.carrier, ratio.modulator);
  return {ratio.carrier / divisor, ratio.modulator / divisor};
}

}  // namespace

std::optional<Ratio> whole_ratio(double carrier_hz, double modulator_hz) {
  const double ratio = std::abs(modulator_hz) / carrier_hz;
  for (int carrier = 1; carrier <= largest_term; ++carrier) {
    const double modulator = std::round(ratio * carrier);
    // Large terms come close to any number, so they must fit the more exactly.
    if (modulator >= 1 && modulator <= largest_term &&
        std::abs(ratio * carrier - modulator) <= ratio_tolerance) {
      return Ratio{carrier, static_cast<int>(modulator)};
    }
  }
  return std::nullopt;
}

Ratio normal_form(Ratio ratio) {
  ratio = lowest_terms(ratio);
  if (ratio.modulator == 1) {
    return {1, 1};
  }
  const int rest = ratio.carrier % ratio.modulator;
  return {std::min(rest, ratio.modulator - rest), ratio.modulator};
}

std::vector<Ratio> family(Ratio ratio, int count) {
  const Ratio normal = normal_form(ratio);
  std::vector<Ratio> members;
  for (int carrier = 1; static_cast<int>(members.size()) < count; ++carrier) {
    if ((carrier - normal.carrier) % normal.modulator == 0 ||
        (carrier + normal.carrier) % normal.modulator == 0) {
      members.push_back({carrier, normal.modulator});
    }
  }
  return members;
}

bool is_harmonic(Ratio ratio) { return normal_form(ratio).carrier == 1; }

double lowest_line_hz(Ratio ratio, double carrier_hz) {
  return carrier_hz * normal_form(ratio).carrier / lowest_terms(ratio).carrier;
}

double Tone::carrier_hz() const {
  return grain[LaneId::frequency] * math::semitones_to_ratio(grain[LaneId::pitch]);
}

double Tone::modulator_hz() const {
  return grain[LaneId::mod_ratio] * carrier_hz() + grain[LaneId::mod_hz];
}

double Tone::index() const {
  if (voicing.modulation == Modulation::none) {
    return 0;
  }
  if (voicing.modulation != Modulation::fm) {
    return grain[LaneId::mod_amount];
  }
  return modulator_hz() == 0 ? 0 : grain[LaneId::mod_amount] / modulator_hz();
}

double shaped(const Voicing& voicing, double x) {
  double next = 0;
  double after = 0;
  for (std::size_t k = voicing.shaper_terms; k-- > 1;) {
    after = std::exchange(next, voicing.shaper[k] + 2 * x * next - after);
  }
  return voicing.shaper[0] + x * next - after;
}

double folded_hz(double frequency_hz, double rate) {
  return std::abs(frequency_hz - rate * std::round(frequency_hz / rate));
}

std::optional<Line> worst_alias(const std::vector<Line>& lines, double rate) {
  std::optional<Line> worst;
  for (const Line& line : lines) {
    if (line.frequency_hz > rate / 2 &&
        line.amplitude > (worst ? worst->amplitude : audible_alias)) {
      worst = line;
    }
  }
  return worst;
}

}  // namespace quern
