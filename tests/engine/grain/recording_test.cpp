#include "engine/grain/recording.h"

#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <numbers>

#include "engine/dsp/random.h"
#include "engine/grain/source_layout.h"
#include "tests/engine/grain/stage.h"

namespace quern::test {
namespace {

using enum LaneId;
constexpr double turn = 2 * std::numbers::pi;

std::vector<float> white_noise(int frames, int seed = 1) {
  Random random(seed);
  std::vector<float> x(frames);
  for (float& sample : x) {
    sample = static_cast<float>(random.between(-1, 1));
  }
  return x;
}

/// The loop `x` at any place, by the textbook form of the Catmull–Rom spline.
double read_loop(const std::vector<float>& x, double place, bool cubic) {
  const auto size = static_cast<long>(x.size());
  const double f = place - std::floor(place);
  const auto at = [&](int k) -> double {
    return x[((static_cast<long>(std::floor(place)) + k) % size + size) % size];
  };
  if (!cubic) {
    return (1 - f) * at(0) + f * at(1);
  }
  return 0.5 *
         (2 * at(0) + (at(1) - at(-1)) * f + (2 * at(-1) - 5 * at(0) + 4 * at(1) - at(2)) * f * f +
          (3 * at(0) - at(-1) - 3 * at(1) + at(2)) * f * f * f);
}

TEST_CASE("a Hann grain of a recording agrees with a double-precision model") {
  Random random(2);
  for (const int length : {1, 7, 3001}) {
    const auto sound = white_noise(length);
    Stage stage{.source = recording_of({sound}, 44100), .envelope = {}};
    for (int trial = 0; trial < 24; ++trial) {
      const bool cubic = trial % 4 != 0;
      stage.voicing.interpolation = cubic ? Interpolation::cubic : Interpolation::linear;
      const Grain grain = grain_with({{position, random.unit()},
                                      {offset, random.between(-200, 200)},
                                      {duration, std::exp(random.between(-2, 4))},
                                      {pitch, random.between(-30, 8)},
                                      {reverse, trial % 3 == 0},
                                      {gain, -6}},
                                     random.between(-0.0001, 0.01));
      const double speed = 44100 * std::exp2(grain[pitch] / 12) * (1 - 2 * grain[reverse]);
      const double start = grain[position] * length + grain[offset] * 44.1;
      const auto expected = model(grain, 48000, 3200, [&](double s) {
        return std::pow(10, -0.3) * (0.5 - 0.5 * std::cos(turn * s / grain.seconds())) *
               read_loop(sound, start + speed * s, cubic);
      });
      CAPTURE(length, trial);
      CHECK(largest_difference(stage.hear(grain, 3200), expected) < 5e-6);
    }
  }
}

TEST_CASE("an untransposed stereo grain in the middle is the recording itself") {
  const std::vector channels{white_noise(1000, 1), white_noise(1000, 2)};
  const Stage stage{.speakers = 2, .source = recording_of(channels)};
  CHECK(stage.play({grain_with({})}, 1000) == channels);
}

TEST_CASE("channel picks one channel, and 0 averages where stereo cannot stay") {
  const auto level = [](std::vector<std::vector<float>> channels, double wanted) {
    return Stage{.source = recording_of(std::move(channels))}.hear(grain_with({{channel, wanted}}),
                                                                   8)[4];
  };
  CHECK(level({{1}, {2}}, 0) == 1.5);
  CHECK(level({{1}, {2}}, 2) == 2);
  CHECK(level({{1}, {2}, {4}, {9}}, 0) == 4);
  CHECK(level({{1}, {2}, {4}, {9}}, 4) == 9);
  CHECK(level({{1}, {2}}, 7) == 2);
}

TEST_CASE("sinc leaves aliases and images below -90 dB within four octaves") {
  for (const double hz : {1200.0, 9000.0, 15300.0, 19170.0}) {
    Stage stage{.source = recording_of({sine(hz, 48000, 4800)})};
    stage.voicing.interpolation = Interpolation::sinc;
    for (const double semitones :
         {-48.0, -12.0, -0.3, 0.4, 3.9, 4.1, 7.02, 11.9, 12.0, 19.0, 31.3, 48.0}) {
      const auto out = stage.hear(grain_with({{pitch, semitones}}), 2048);
      const double moved = hz * std::exp2(semitones / 12);
      std::vector<double> wanted;
      if (moved < 24000) {
        wanted.push_back(moved);
      }
      CAPTURE(hz, semitones);
      CHECK(decibels(strongest_other(out, wanted, 48000)) < -90);
      if (moved > 500 && moved < 16000) {
        CHECK(std::abs(decibels(amplitude_at(out, moved, 48000))) < 0.01);
      }
    }
  }
}

TEST_CASE("cubic does not fold the top of the spectrum back when going up by octaves") {
  const Stage stage{.source = recording_of({sine(15000, 48000, 4800)})};
  for (const double semitones : {12, 24, 36, 72}) {
    CHECK(decibels(peak(stage.hear(grain_with({{pitch, semitones}}), 2048))) < -90);
  }
}

TEST_CASE("a loop of an odd length wraps smoothly in the lower octaves") {
  const double hz = 5 * 48000.0 / 4801;
  const Stage stage{.source = recording_of({sine(hz, 48000, 4801)})};
  const Grain grain = grain_with({{pitch, 37}});
  const auto expected = model(
      grain, 48000, 4000, [&](double s) { return std::sin(turn * hz * std::exp2(37.0 / 12) * s); });
  CHECK(error_db(stage.hear(grain, 4000), expected) < -90);
}

TEST_CASE("a glide is linear in semitones, on a wave and on a recording") {
  for (const bool recorded : {false, true}) {
    Stage stage;
    if (recorded) {
      stage.source = recording_of({sine(100, 48000, 4800)});
    }
    for (const auto& row : {std::pair{12.0, 200.0}, {-30.0, 150.0}, {30.0, 2.0}, {-72.0, 1.5}}) {
      const Grain grain =
          grain_with({{frequency, 100}, {glide, row.first}, {duration, row.second}}, 1e-3 / 7);
      const double growth = std::log(2) * row.first / 12 / grain.seconds();
      const auto expected = model(grain, 48000, 10000, [&](double s) {
        return std::sin(turn * 100 * std::expm1(growth * s) / growth);
      });
      CAPTURE(recorded, row.first);
      CHECK(largest_difference(stage.hear(grain, 10000), expected) < 5e-5);
    }
  }
}

TEST_CASE("stretch lengthens a grain and keeps its pitch and content") {
  auto sound = sine(1000, 48000, 9600);
  const auto second_half = sine(3000, 48000, 9600);
  sound.insert(sound.end(), second_half.begin(), second_half.end());
  const Stage stage{.source = recording_of({sound})};
  const auto out = stage.hear(grain_with({{duration, 400}, {stretch, 4}}), 80000);
  CHECK(std::abs(amplitude_at(Samples(out).subspan(26000, 8192), 1000, 48000) - 1) < 0.01);
  CHECK(std::abs(amplitude_at(Samples(out).subspan(43000, 8192), 3000, 48000) - 1) < 0.01);
  CHECK(peak(Samples(out).subspan(76700, 100)) > 0.5);
  CHECK(peak(Samples(out).subspan(76800)) == 0);
}

TEST_CASE("a long recording has no seams: each octave of a repeated loop is the loop's, repeated") {
  constexpr std::size_t loop = 3 * std::size_t{256};  // Whole in every octave.
  constexpr std::size_t frames = 1400 * loop;
  const std::vector<float> once = white_noise(loop);
  std::vector<float> repeated;
  while (repeated.size() < frames) {
    repeated.insert(repeated.end(), once.begin(), once.end());
  }
  const PreparedSource brief = prepare_recording({48000, {once}});
  const PreparedSource lengthy = prepare_recording({48000, {repeated}});
  for (int octave = 0; octave < layout::octaves; ++octave) {
    const float* expected = &brief.block[layout::octave_start(loop, octave)];
    const float* first = &lengthy.block[layout::octave_start(frames, octave) - layout::guard];
    const std::size_t period = loop >> octave;
    int wrong = 0;
    for (std::size_t n = 0; n < layout::guarded(frames >> octave); ++n) {
      wrong += first[n] == expected[(n + (period - 1) * layout::guard) % period] ? 0 : 1;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("completing a recording writes each float once, apart from the sound's own") {
  for (const int frames : {1, 1001}) {
    const Audio audio{48000, {white_noise(frames), white_noise(frames, 2), white_noise(frames, 3)}};
    const SourceShape shape = recording_shape(audio);
    std::vector<int> writes(block_size(shape));
    const auto count = [&](std::size_t at, std::span<const float> floats) {
      for (std::size_t n = 0; n < floats.size(); ++n) {
        ++writes.at(at + n);
      }
    };
    for (std::uint32_t channel = 0; channel < 3; ++channel) {
      count(samples_start(shape, channel), audio.channels[channel]);
    }
    CHECK(complete_recording(shape, reader_of(audio), count));
    CHECK(std::all_of(writes.begin(), writes.end(), [](int times) { return times == 1; }));
    CHECK(!complete_recording(shape, reader_of(audio), count, [](double) { return false; }));
  }
}

TEST_CASE("a periodic train at 997.3 Hz has no jitter sidebands") {
  std::vector<Grain> train;
  std::vector<double> harmonics;
  for (int k = 0; k < 400; ++k) {
    train.push_back(grain_with({{frequency, 3000}, {duration, 2}}, k / 997.3));
    harmonics.push_back(k * 997.3);
  }
  const auto out = Stage{.envelope = {}}.play(train, 18000)[0];
  const Samples steady = Samples(out).subspan(1000, 16384);
  CHECK(decibels(strongest_other(steady, harmonics, 48000) / amplitude_at(steady, 2991.9, 48000)) <
        -80);
}

}  // namespace
}  // namespace quern::test
