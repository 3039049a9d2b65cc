#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <numbers>

#include "tests/engine/grain/stage.h"

namespace quern::test {
namespace {

using enum LaneId;
constexpr double turn = 2 * std::numbers::pi;

constexpr int size = 4096;

/// The largest miss of the lines at first_hz, first_hz + step_hz, …
double miss(Samples out, double first_hz, double step_hz, const std::vector<double>& amplitudes) {
  double largest = 0;
  double hz = first_hz;
  for (const double amplitude : amplitudes) {
    largest = std::max(largest, std::abs(amplitude_at(out, hz, 48000) - amplitude));
    hz += step_hz;
  }
  return largest;
}

std::vector<float> modulated(Stage stage, Modulation modulation, double amount, double hz = 500) {
  stage.voicing.modulation = modulation;
  return stage.hear(grain_with({{frequency, 6000}, {mod_hz, hz}, {mod_amount, amount}}), size);
}

const std::vector bessel_1{0.7652, 0.4401, 0.1149, 0.0196};
const std::vector bessel_5{0.1776, 0.3276, 0.0466, 0.3648, 0.3912, 0.2611, 0.1310};

TEST_CASE("a sine grain is a sine from its phase, to -100 dB") {
  for (const double hz : {0.5, 440.0, 1499.0, 3001.0, 23000.0}) {
    const Grain grain = grain_with({{frequency, hz}, {phase, 30}, {duration, 500}}, 0.000777);
    const auto expected =
        model(grain, 48000, 24100, [&](double s) { return std::sin(turn * (hz * s + 1.0 / 12)); });
    CHECK(error_db(Stage{}.hear(grain, 24100), expected) < -100);
  }
  CHECK(peak(Stage{}.hear(grain_with({{frequency, 25000}}), 500)) == 0);
}

TEST_CASE("AM, RM, FM and PM give their published spectra, on a wave and on a recording") {
  Stage recorded{.source = recording_of({sine(6000, 192000, 9600)}, 192000)};
  recorded.voicing.interpolation = Interpolation::sinc;
  for (const Stage& stage : {Stage{}, recorded}) {
    CHECK(miss(modulated(stage, Modulation::am, 0.6), 5000, 500, {0, 0.3, 1, 0.3, 0}) < 0.002);
    CHECK(miss(modulated(stage, Modulation::rm, 0.6), 5000, 500, {0, 0.3, 0, 0.3, 0}) < 0.002);
    for (const double side : {-1, 1}) {
      CHECK(miss(modulated(stage, Modulation::pm, 1), 6000, side * 500, bessel_1) < 0.002);
      CHECK(miss(modulated(stage, Modulation::pm, 5), 6000, side * 500, bessel_5) < 0.002);
      CHECK(miss(modulated(stage, Modulation::fm, 2500), 6000, side * 500, bessel_5) < 0.002);
    }
    CHECK(miss(modulated(stage, Modulation::pm, 2.405), 6000, 0, {0}) < 0.002);
  }
}

TEST_CASE("FM's index falls as the modulator rises, and PM's does not") {
  CHECK(miss(modulated({}, Modulation::fm, 2500, 2500), 6000, 2500, bessel_1) < 0.002);
  CHECK(miss(modulated({}, Modulation::pm, 1, 2500), 6000, 2500, bessel_1) < 0.002);
}

TEST_CASE("FM that is summed frame by frame agrees with its integral") {
  Stage stage;
  stage.voicing.modulation = Modulation::fm;
  for (const double hz : {3.0, 0.0, 900.0}) {
    stage.voicing.envelope_scales_mod = hz > 100;
    const Grain grain = grain_with({{mod_hz, hz}, {mod_amount, 700}}, 0.000777);
    const auto expected = model(grain, 48000, size, [&](double s) {
      return std::sin(turn * 440 * s +
                      (hz == 0 ? turn * 700 * s : 700 / hz * std::sin(turn * hz * s)));
    });
    CHECK(error_db(stage.hear(grain, size), expected) < -80);
  }
}

TEST_CASE("PM of a zero carrier gives odd harmonics at phase 0 and even ones at 90 degrees") {
  Stage stage;
  stage.voicing.modulation = Modulation::pm;
  const auto at = [&](double degrees) {
    return stage.hear(
        grain_with({{frequency, 0}, {phase, degrees}, {mod_hz, 500}, {mod_amount, 1}}), size);
  };
  CHECK(miss(at(0), 500, 500, {2 * 0.4401, 0, 2 * 0.0196}) < 0.002);
  CHECK(miss(at(90), 500, 500, {0, 2 * 0.1149, 0}) < 0.002);
}

TEST_CASE("any wave or recording can be the modulator") {
  const Stage square{.modulator = prepare_wave(Wave::square)};
  CHECK(miss(modulated(square, Modulation::rm, 1, 700), 6700, 700, {4 / turn, 0, 4 / turn / 3}) <
        0.002);
  // At a twelfth of `frequency`, the recording plays at a twelfth of its speed.
  const Stage recorded{.modulator = recording_of({sine(3000, 48000, 4800)})};
  CHECK(miss(modulated(recorded, Modulation::rm, 1), 5750, 250, {0.5, 0, 0.5}) < 0.002);
}

TEST_CASE("the envelope can scale the index and the drive") {
  Stage stage{.envelope = {{EnvelopeKind::triangle}}};
  stage.voicing = {.modulation = Modulation::pm,
                   .envelope_scales_mod = true,
                   .envelope_scales_drive = true,
                   .shaper_terms = 3,
                   .shaper = {0.5, 0, 0.5}};
  const Grain grain = grain_with({{mod_ratio, 2}, {mod_amount, 3}, {drive, 0.8}, {duration, 50}});
  const auto expected = model(grain, 48000, size, [](double s) {
    const double height = 1 - std::abs(40 * s - 1);
    return height *
           std::pow(0.8 * height * std::sin(turn * 440 * s + 3 * height * std::sin(turn * 880 * s)),
                    2);
  });
  CHECK(error_db(stage.hear(grain, size), expected) < -90);
}

TEST_CASE("a polynomial shaper gives its published harmonics") {
  const auto shaped = [](const std::vector<double>& polynomial) {
    const auto terms = chebyshev_from_polynomial(polynomial);
    CHECK(polynomial_from_chebyshev(terms) == polynomial);
    Stage stage;
    stage.voicing.shaper_terms = terms.size();
    std::copy(terms.begin(), terms.end(), stage.voicing.shaper.begin());
    return stage.hear(grain_with({}), size);
  };
  CHECK(miss(shaped({0, 0, 0, 0, 0, 1}), 0, 440, {0, 0.625, 0, 0.3125, 0, 0.0625, 0}) < 0.002);
  CHECK(miss(shaped({0, 1, 1, 1, 1, 1}), 0, 440, {0.875, 2.375, 1, 0.5625, 0.125, 0.0625}) < 0.002);
}

TEST_CASE("waves have their Fourier series and no aliases") {
  const double k = 4 / turn;
  const std::vector<std::pair<Wave, std::vector<double>>> series{
      {Wave::saw, {k, k / 2, k / 3, k / 4}},
      {Wave::square, {2 * k, 0, 2 * k / 3, 0}},
      {Wave::triangle, {2 * k * k, 0, 2 * k * k / 9, 0}},
      {Wave::impulse, {0.25, 0.25, 0.25, 0.25}}};
  for (const auto& [wave, amplitudes] : series) {
    const auto out =
        Stage{.source = prepare_wave(wave)}.hear(grain_with({{frequency, 5000}}), size);
    CHECK(miss(out, 5000, 5000, amplitudes) < 0.002);
    CHECK(decibels(strongest_other(out, std::vector{5e3, 10e3, 15e3, 20e3}, 48000)) < -90);
  }
}

TEST_CASE("drawn harmonics peak at 1 and stop at Nyquist") {
  const Stage stage{.source = prepare_wave(Wave::harmonics, std::vector{9.0, 0.0, -3.0})};
  CHECK(miss(stage.hear(grain_with({{frequency, 7900}}), size), 7900, 7900, {0.75, 0, 0.25}) <
        1e-4);
  const auto higher = stage.hear(grain_with({{frequency, 8100}}), size);
  CHECK(largest_difference(higher, sine(8100, 48000, size, 0.75)) < 1e-4);
}

TEST_CASE("noise is white and differs from grain to grain") {
  const auto out = Stage{.source = prepare_wave(Wave::noise)}.play(
      {grain_with({}), grain_with({}, 0.1)}, 9600)[0];
  CHECK(std::abs(rms(out) - std::sqrt(1.0 / 3)) < 0.01);
  CHECK(std::abs(error_db(Samples(out).first(4800), Samples(out).last(4800)) - 3) < 0.3);
  CHECK(std::abs(error_db(Samples(out).first(9599), Samples(out).last(9599)) - 3) < 0.3);
}

TEST_CASE("grains at 3 kHz every 10 ms give harmonics of 100 Hz under a formant") {
  std::vector<Grain> train;
  for (int k = 0; k < 20; ++k) {
    train.push_back(grain_with({{frequency, 3000}, {duration, 5}}, k * 0.01));
  }
  // The transform of a Hann window of 5 ms, sampled every 100 Hz.
  const double side = 0.25 * (4 / turn) / 0.75;
  CHECK(miss(Stage{.envelope = {}}.play(train, 9600)[0], 2800, 100,
             {0.125, side, 0.25, side, 0.125}) < 0.002);
}

double filter_gain_db(double rate, LaneId filter, double cutoff, double hz, double peaking = 0) {
  const Grain grain =
      grain_with({{frequency, hz}, {duration, 2000}, {filter, cutoff}, {resonance, peaking}});
  const int settled = static_cast<int>((12 + 40 * peaking) * rate / std::min(cutoff, 2000.0));
  const int measured = static_cast<int>(8 * rate / std::min(hz, 200.0));
  const auto out = Stage{.rate = rate}.hear(grain, settled + measured);
  return decibels(amplitude_at(Samples(out).last(measured), hz, rate));
}

TEST_CASE("the filters are fourth-order bilinear Butterworths") {
  for (const double rate : {44100, 48000, 96000}) {
    for (const double cutoff : {20, 1000, 10000}) {
      for (const double hz : {cutoff / 2, cutoff, cutoff * 2}) {
        const double ratio = std::tan(turn / 2 * hz / rate) / std::tan(turn / 2 * cutoff / rate);
        CAPTURE(rate, cutoff, hz);
        CHECK(std::abs(filter_gain_db(rate, lowpass, cutoff, hz) +
                       10 * std::log10(1 + std::pow(ratio, 8))) < 0.02);
        CHECK(std::abs(filter_gain_db(rate, highpass, cutoff, hz) +
                       10 * std::log10(1 + std::pow(ratio, -8))) < 0.02);
      }
    }
  }
  CHECK(std::abs(filter_gain_db(48000, lowpass, 1000, 1000, 1) - (24 - 3.01)) < 0.02);
}

TEST_CASE("a filter rings out after its grain, and then frees its voice") {
  Stage stage;
  bool silent = false;
  stage.between = [&](Renderer& renderer, int) { silent = renderer.silent(); };
  const auto out =
      stage.hear(grain_with({{frequency, 0}, {phase, 90}, {duration, 20}, {lowpass, 200}}), 4800);
  CHECK(out[970] > 0.9);
  CHECK(largest_step(out) < turn * 200 / 48000);
  CHECK(silent);
}

}  // namespace
}  // namespace quern::test
