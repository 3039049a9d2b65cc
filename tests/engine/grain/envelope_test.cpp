#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <numbers>

#include "tests/engine/grain/stage.h"

namespace quern::test {
namespace {

using enum LaneId;
constexpr double turn = 2 * std::numbers::pi;

/// With 0 Hz at 90° the carrier is 1, so the output is the envelope.
Grain bare(double duration_ms, double flipped = 0) {
  return grain_with(
      {{frequency, 0}, {phase, 90}, {duration, duration_ms}, {envelope_reverse, flipped}}, 0.00123);
}

double raised(double x) { return 0.5 - 0.5 * std::cos(turn / 2 * std::min(x, 1.0)); }

double falling(double t) {
  return t < 0.01 ? t / 0.01 : (std::pow(0.001, (t - 0.01) / 0.99) - 0.001) / 0.999;
}

struct Shape {
  Envelope envelope;
  double (*formula)(double t);  ///< For a grain of 20 ms.
};

const std::vector<Shape>& shapes() {
  using enum EnvelopeKind;
  static const std::vector<Shape> all{
      {{{hann}}, [](double t) { return 0.5 - 0.5 * std::cos(turn * t); }},
      {{{rectangle}}, [](double) { return 1.0; }},
      {{{gaussian}},
       [](double t) {
         return (std::exp(-18 * (t - 0.5) * (t - 0.5)) - std::exp(-4.5)) / (1 - std::exp(-4.5));
       }},
      {{{triangle}}, [](double t) { return 1 - std::abs(2 * t - 1); }},
      {{{tukey}}, [](double t) { return raised(4 * t) * raised(4 - 4 * t); }},
      {{{expodec}}, falling},
      {{{rexpodec}}, [](double t) { return falling(1 - t); }},
      {{{.kind = asd, .attack_ms = 2, .decay_ms = 10}},
       [](double t) {
         return std::min({10 * t, 1.0, 2 - 2 * t});
       }},
      {{{.kind = asd, .attack_ms = 10, .decay_ms = 30}},
       [](double t) { return std::min(4 * t, (1 - t) / 0.75); }},
      {{{.kind = fof, .attack_ms = 4, .decay_ms = 0}}, [](double t) { return raised(5 * t); }},
      {{{.kind = vosim, .pulses = 4, .pulse_ratio = 0.6}},
       [](double t) {
         return std::pow(std::sin(2 * turn * t), 2) * std::pow(0.6, std::floor(4 * t));
       }},
      {{{points}, {{0.1, 0.5}, {0.2, 1}, {0.6, 1}, {0.6, -1}, {1, 0}}},
       [](double t) { return t < 0.6 ? std::clamp(5 * t, 0.5, 1.0) : (t - 1) / 0.4; }},
  };
  return all;
}

TEST_CASE("every envelope follows its formula, forward and backward") {
  for (const Shape& shape : shapes()) {
    for (const bool flipped : {false, true}) {
      const Grain grain = bare(20, flipped);
      const auto drawn = [&](auto formula) {
        return model(grain, 48000, 1200,
                     [&](double s) { return formula(flipped ? 1 - s * 50 : s * 50); });
      };
      const auto expected = drawn(shape.formula);
      CAPTURE(shape.envelope.shape.kind, flipped);
      CHECK(largest_difference(Stage{.envelope = shape.envelope}.hear(grain, 1200), expected) <
            1e-5);
      CHECK(largest_difference(
                drawn([&](double t) { return envelope_at(view(shape.envelope), t, 20); }),
                expected) < 1e-7);
    }
  }
}

TEST_CASE("bandwidth damps a grain by exp(-pi * bandwidth * t)") {
  Grain grain = bare(50);
  grain[bandwidth] = 80;
  const auto expected =
      model(grain, 48000, 2600, [](double s) { return std::exp(-turn * 40 * s); });
  CHECK(largest_difference(Stage{}.hear(grain, 2600), expected) < 1e-5);
}

std::vector<float> gains_on(int speakers, double at, double away) {
  Grain grain = bare(10);
  grain[pan] = at;
  grain[distance] = away;
  std::vector<float> gains;
  for (const auto& speaker : Stage{.speakers = speakers}.play({grain}, 128)) {
    gains.push_back(speaker[70]);
  }
  return gains;
}

TEST_CASE("speaker gains follow the formulas") {
  for (const double at : {-1.0, -0.37, 0.0, 0.25, 0.9, 1.0}) {
    for (const double away : {0.0, 0.4, 1.0}) {
      CAPTURE(at, away);
      const double angle = (at * away + 1) * turn / 8;
      const std::vector<float> pair{std::cos(static_cast<float>(angle)),
                                    std::sin(static_cast<float>(angle))};
      CHECK(largest_difference(gains_on(2, at, away), pair) < 1e-6);
      for (const int count : {3, 8, 16}) {
        std::vector<float> ring;
        for (int k = 0; k < count; ++k) {
          const double apart = std::abs(std::remainder(at / 2 - static_cast<double>(k) / count, 1));
          ring.push_back(static_cast<float>(std::sqrt(std::max(0.0, 1 - count * away * apart)) *
                                            (1 + away) / 2));
        }
        CHECK(largest_difference(gains_on(count, at, away), ring) < 1e-6);
      }
    }
  }
  CHECK(gains_on(2, -1, 1)[1] == 0);
}

TEST_CASE("fading out ends a grain in time and without a click") {
  Stage stage;
  bool silent = false;
  stage.between = [&](Renderer& renderer, int frames) {
    if (frames == 256) {
      renderer.fade_out_group(0);
    }
    silent =
        silent || (frames == 256 + Renderer::fade_quanta * quantum_frames && renderer.silent());
  };
  const auto out = stage.hear(bare(1000), 1024);
  CHECK(silent);
  CHECK(largest_step(Samples(out).subspan(100)) < 0.003);
  CHECK(peak(Samples(out).subspan(768)) == 0);
}

TEST_CASE("a group's gain moves in a line over one quantum") {
  Stage stage;
  stage.between = [](Renderer& renderer, int) { renderer.set_group_gain(0, 0.5F); };
  const auto out = stage.hear(bare(1000), 400);
  CHECK(largest_difference(std::vector{out[128], out[192], out[256], out[399]},
                           std::vector{1.0F, 0.75F, 0.5F, 0.5F}) < 1e-5);
}

}  // namespace
}  // namespace quern::test
