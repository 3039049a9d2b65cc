// What modulation and waveshaping do to a grain's spectrum, worked out without rendering it.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "engine/grain/grain.h"
#include "engine/grain/voicing.h"

namespace quern {

/// Carrier to modulator.
struct Ratio {
  int carrier = 1;
  int modulator = 1;
  bool operator==(const Ratio&) const = default;
};

/// The ratio in lowest terms, if there is one in whole numbers up to 64.
std::optional<Ratio> whole_ratio(double carrier_hz, double modulator_hz);
/// The member of the ratio's family with M ≥ 2C, or 1:1. So 7:5 gives 2:5.
Ratio normal_form(Ratio ratio);
/// The first `count` ratios |C ± n·M|:M, which all have their lines in the same places.
std::vector<Ratio> family(Ratio ratio, int count);
/// Whether the lowest line is the fundamental of all the others: the normal form is 1:N.
bool is_harmonic(Ratio ratio);
/// The lowest line of the family, for a carrier at `carrier_hz`.
double lowest_line_hz(Ratio ratio, double carrier_hz);

struct Line {
  double frequency_hz = 0;  ///< Before any aliasing. 0 is DC.
  double amplitude = 0;
};

/// Harmonics 1, 2, … of a wave: the real part is the sine's amplitude, the imaginary the cosine's.
using Harmonics = std::vector<std::complex<double>>;

/// A grain held steady at the top of its envelope, with a gain of 0 dB and no filters.
struct Tone {
  Grain grain = default_grain();
  Voicing voicing;
  Harmonics carrier{1.0};
  Harmonics modulator{1.0};

  [[nodiscard]] double carrier_hz() const;
  [[nodiscard]] double modulator_hz() const;
  /// The modulation index. For FM it is the deviation over the modulator's frequency.
  [[nodiscard]] double index() const;
};

/// By rising frequency, down to −80 dB. Lines that meet are summed with their phases.
/// A tone with millions of terms, such as a rich wave under deep FM, gives none.
std::vector<Line> predicted_lines(Tone tone);

/// The transfer function of a voicing that has a shaper.
double shaped(const Voicing& voicing, double x);

/// Where a line is heard at this sample rate.
double folded_hz(double frequency_hz, double rate);
/// The strongest line past Nyquist, if it is above −60 dB.
std::optional<Line> worst_alias(const std::vector<Line>& lines, double rate);

}  // namespace quern
