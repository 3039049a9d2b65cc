#include "engine/analysis/timbre.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <cmath>

#include "engine/analysis/polynomial_text.h"
#include "engine/analysis/tone_study.h"

using namespace quern;

namespace {

Tone modulated(Modulation modulation, double carrier_hz, double modulator_hz, double amount) {
  Tone tone{.voicing = {.modulation = modulation}};
  tone.grain[LaneId::frequency] = carrier_hz;
  tone.grain[LaneId::mod_hz] = modulator_hz;
  tone.grain[LaneId::mod_amount] = amount;
  return tone;
}

Tone shaped_by(const std::vector<double>& polynomial) {
  Tone tone;
  tone.grain[LaneId::frequency] = 100;
  for (const double term : chebyshev_from_polynomial(polynomial)) {
    tone.voicing.shaper[tone.voicing.shaper_terms++] = static_cast<float>(term);
  }
  return tone;
}

/// Checks the lines at `first_hz`, and at each `step_hz` from there.
void check_lines(const Tone& tone, double first_hz, double step_hz,
                 const std::vector<double>& amplitudes) {
  const std::vector<Line> lines = predicted_lines(tone);
  for (std::size_t i = 0; i < amplitudes.size(); ++i) {
    const double hz = first_hz + static_cast<double>(i) * step_hz;
    double found = 0;
    for (const Line& line : lines) {
      found += std::abs(line.frequency_hz - hz) < 1e-3 ? line.amplitude : 0;
    }
    CAPTURE(hz);
    CHECK(found == Catch::Approx(amplitudes[i]).margin(2e-4));
  }
}

}  // namespace

TEST_CASE("AM has sidebands of half the index, and RM the same with no carrier") {
  check_lines(modulated(Modulation::am, 1000, 130, 0.6), 740, 130, {0, 0.3, 1, 0.3, 0});
  check_lines(modulated(Modulation::rm, 1000, 130, 0.6), 740, 130, {0, 0.3, 0, 0.3, 0});
  CHECK(predicted_lines(modulated(Modulation::none, 1000, 130, 0.6)).size() == 1);
}

TEST_CASE("FM and PM have Bessel sidebands, and only FM's index falls as the modulator rises") {
  const std::vector<double> one{0.7652, 0.4401, 0.1149, 0.0196};
  const std::vector<double> five{0.1776, 0.3276, 0.0466, 0.3648, 0.3912, 0.2611, 0.1310};
  check_lines(modulated(Modulation::fm, 5000, 70, 350), 5000, 70, five);
  check_lines(modulated(Modulation::fm, 5000, 350, 350), 5000, -350, one);
  check_lines(modulated(Modulation::pm, 5000, 70, 5), 5000, -70, five);
  check_lines(modulated(Modulation::pm, 5000, 270, 5), 5000, 270, five);
  check_lines(modulated(Modulation::pm, 5000, 70, 2.405), 5000, 70, {0});
}

TEST_CASE("PM with no carrier has odd harmonics at phase 0 and even ones at 90 degrees") {
  Tone tone = modulated(Modulation::pm, 0, 100, 1);
  check_lines(tone, 0, 100, {0, 2 * 0.4401, 0, 2 * 0.0196});
  tone.grain[LaneId::phase] = 90;
  check_lines(tone, 0, 100, {0.7652, 0, 2 * 0.1149, 0});
}

TEST_CASE("Sidebands below 0 Hz fold back with their sign") {
  // At 1:1, harmonic n is J(n − 1) + (−1)^n·J(n + 1).
  check_lines(modulated(Modulation::pm, 100, 100, 1), 100, 100, {0.7652 - 0.1149, 0.4401 + 0.0196});
}

TEST_CASE("A shaper gives its Chebyshev amplitudes, and fewer with less drive") {
  check_lines(shaped_by({0, 0, 0, 0, 0, 1}), 0, 100, {0, 0.625, 0, 0.3125, 0, 0.0625});
  check_lines(shaped_by({0, 1, 1, 1, 1, 1}), 0, 100, {0.875, 2.375, 1, 0.5625, 0.125, 0.0625});
  Tone soft = shaped_by({0, 0, 0, 1});
  soft.grain[LaneId::drive] = 0.5;
  check_lines(soft, 100, 200, {0.75 / 8, 0.25 / 8});
}

TEST_CASE("Every harmonic of a wave gets sidebands of its own") {
  Tone tone = modulated(Modulation::rm, 1000, 30, 1);
  tone.carrier = {1, 0.5};
  tone.modulator = {1, 0, 0.2};
  check_lines(tone, 1910, 60, {0.05, 0.25, 0.25, 0.05});
}

TEST_CASE("Ratios reduce to their normal form, which gives the lowest line and the family") {
  CHECK(normal_form({7, 5}) == Ratio{2, 5});
  CHECK(normal_form({6, 4}) == Ratio{1, 2});
  CHECK(normal_form({3, 1}) == Ratio{1, 1});
  CHECK(normal_form({4, 5}) == Ratio{1, 5});
  CHECK(lowest_line_hz({7, 5}, 700) == 200);
  CHECK(lowest_line_hz({6, 4}, 300) == 100);
  CHECK(is_harmonic({4, 5}));
  CHECK(!is_harmonic({7, 5}));
  CHECK(family({7, 5}, 5) == std::vector<Ratio>{{2, 5}, {3, 5}, {7, 5}, {8, 5}, {12, 5}});
  CHECK(family({1, 2}, 3) == std::vector<Ratio>{{1, 2}, {3, 2}, {5, 2}});
}

TEST_CASE("Frequencies give a whole ratio only where there is one") {
  CHECK(whole_ratio(700, 500) == Ratio{7, 5});
  CHECK(whole_ratio(100, 133.3) == Ratio{3, 4});
  CHECK(!whole_ratio(100, 161.8));
  CHECK(!whole_ratio(0, 100));
  CHECK(!whole_ratio(100, 0));
}

TEST_CASE("Lines past Nyquist raise the warning, and fold back") {
  CHECK(!worst_alias(predicted_lines(modulated(Modulation::pm, 2000, 1000, 5)), 48000));
  const std::optional<Line> alias =
      worst_alias(predicted_lines(modulated(Modulation::pm, 9100, 4000, 5)), 48000);
  REQUIRE(alias);
  CHECK(alias->frequency_hz == 25100);
  CHECK(folded_hz(25100, 48000) == 22900);
  CHECK(folded_hz(49000, 48000) == 1000);
}

TEST_CASE("The predicted lines are those that the renderer makes, on any wave") {
  // Both frequencies lie on bins of the measured spectrum, 2 Hz apart.
  constexpr double rate = 32768;
  const PreparedSource sine = prepare_wave(Wave::sine);
  const PreparedSource drawn = prepare_wave(Wave::harmonics, std::vector{1.0, -0.5, 0.3});
  const PreparedSource impulse = prepare_wave(Wave::impulse);
  struct Case {
    Tone tone;
    SourceView carrier;
    SourceView modulator;
  };
  Tone shaped = shaped_by({0, 1, 0.5, -0.7});
  shaped.voicing.modulation = Modulation::am;
  shaped.grain = modulated(Modulation::am, 600, 200, 0.7).grain;
  for (const Case& one :
       {Case{modulated(Modulation::fm, 400, 200, 300), sine.view(), drawn.view()},
        Case{modulated(Modulation::pm, 600, 400, 1), drawn.view(), drawn.view()},
        Case{modulated(Modulation::rm, 3000, 1000, 1), impulse.view(), sine.view()},
        Case{shaped, sine.view(), drawn.view()}}) {
    const ToneStudy study =
        study_tone(one.tone.grain, one.tone.voicing, one.carrier, &one.modulator, rate);
    CAPTURE(one.tone.voicing.modulation);
    REQUIRE(study.lines.size() > 5);
    std::vector<double> predicted(study.spectrum.size());
    for (const Line& line : study.lines) {
      predicted[static_cast<std::size_t>(folded_hz(line.frequency_hz, rate) / 2)] += line.amplitude;
    }
    double worst = 0;
    for (std::size_t bin = 0; bin < predicted.size(); bin += 100) {
      worst = std::max(worst, std::abs(predicted[bin] - study.spectrum[bin]));
    }
    CHECK(worst < 0.002);
  }
}

TEST_CASE("Noise is measured, and has no predicted lines") {
  const ToneStudy study =
      study_tone(default_grain(), {}, prepare_wave(Wave::noise).view(), nullptr, 48000);
  CHECK(study.lines.empty());
  CHECK(study.spectrum[1000] > 0);
}

TEST_CASE("A polynomial is read as people type it, and printed back") {
  using Terms = std::vector<double>;
  CHECK(*parse_polynomial("x + x² + x³ + x⁴ + x⁵") == Terms{0, 1, 1, 1, 1, 1});
  CHECK(*parse_polynomial("-X**3 − 0,5*x + 1e-2 + x^3") == Terms{0.01, -0.5, 0, 0});
  CHECK(*parse_polynomial("1E-2x¹ + x¹⁰") == Terms{0, 0.01, 0, 0, 0, 0, 0, 0, 0, 0, 1});
  CHECK(print_polynomial(Terms{-1, 0, 2, -1, 1e-17, 0.25}) == "-1 + 2x^2 - x^3 + 0.25x^5");
  CHECK(print_polynomial(Terms{0}) == "0");
  for (const char* wrong : {"", "x +", "sin(x)", "x^-1", "x^1.5", "xx", "x^"}) {
    CHECK(!parse_polynomial(wrong));
  }
  CHECK(parse_polynomial("x^33").error().message == "The highest power is x^32");
}
