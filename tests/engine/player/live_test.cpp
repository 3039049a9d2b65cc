#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <numbers>

#include "tests/engine/player/booth.h"
#include "tests/support/measure.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

using Catch::Approx;

/// Period 25 ms and duration 75 ms. Three Hann grains overlap, and add up to 1.5.
Piece transposing_delay(double semitones, double offset_ms, double buffer_seconds = 1) {
  Piece piece = piece_of(R"({"quern": 1, "speakers": 1, "master": {"limiter": false},
    "sources": [{"live": 1}], "streams": [{"lanes": {"density": 40, "duration": 75}}]})");
  piece.patch.sources[0].live_seconds = buffer_seconds;
  piece.patch.streams[0].lanes[LaneId::pitch] = fixed_lane(semitones);
  piece.patch.streams[0].lanes[LaneId::offset] = fixed_lane(offset_ms);
  return piece;
}

/// It starts softly, so that the input itself has no corner.
Audio soft_sine(double hz, double seconds, double input_rate = rate) {
  std::vector<float> samples = sine(hz, input_rate, static_cast<int>(seconds * input_rate), 0.5);
  for (int frame = 0; frame < 1000; ++frame) {
    samples[frame] *= static_cast<float>(frame) / 1000;
  }
  return {input_rate, {samples}};
}

TEST_CASE("a live sine has no discontinuity at any pitch or direction, across wraps and a freeze") {
  constexpr double hz = 113;
  const Audio input = soft_sine(hz, 1.6);
  const std::vector<MidiEvent> freeze{{0.713, {MidiKind::controller, 1, 1, 1}},
                                      {1.107, {MidiKind::controller, 1, 1, 0}}};
  for (const double semitones : {-24, -12, -5, 0, 7, 12, 24}) {
    for (const double reverse : {0, 1}) {
      Piece piece = transposing_delay(semitones, 0, 0.5);
      piece.patch.streams[0].lanes[LaneId::reverse] = fixed_lane(reverse);
      piece.patch.midi = {{.controller = 1, .target = "freeze"}};
      const Audio out = render_audio(piece, {}, 1.5, {.input = &input, .midi = freeze});

      // The steepest that three grains can be: the sine's slope, the windows', and a seam's of 5 ms
      // or more. A jump in one grain would add up to 1.
      const double ratio = std::exp2(semitones / 12);
      const double sine_slope = 0.5 * 2 * std::numbers::pi * hz * ratio / rate;
      const double window_slope = 0.5 * std::numbers::pi / (0.075 * rate);
      const double seam_slope = ratio / (0.005 * rate);
      INFO(semitones << " semitones, reverse " << reverse);
      CHECK(largest_step(out.channels[0]) < 1.5 * (sine_slope + seam_slope) + 3 * window_slope);
      CHECK(rms(during(out, 0.9, 1.1)) > 0.01);
    }
  }
}

TEST_CASE("the transposing delay has the asked delay") {
  Audio input = silence(1, 24000);
  input.channels[0][4800] = 0.5;
  const Audio out = render_audio(transposing_delay(0, 250), {}, 0.5, {.input = &input});
  CHECK(out.channels[0][4800 + 12000] == Approx(0.75).margin(0.001));
  CHECK(peak(during(out, 0, 0.349)) == 0);
}

TEST_CASE(
    "the transposing delay has the asked pitch within half its grain rate, at any input rate") {
  for (const auto& [semitones, input_rate] : {std::pair(7, 48000), {-12, 44100}, {12, 96000}}) {
    const Audio input = soft_sine(443, 1, input_rate);
    const Audio out = render_audio(transposing_delay(semitones, 200), {}, 0.9, {.input = &input});
    const std::vector<double> bins = spectrum(std::span(out.channels[0]).last(16384));
    const auto strongest = std::max_element(bins.begin(), bins.end()) - bins.begin();
    const double hz = frequency_near(during(out, 0.4, 0.9), strongest * rate / 16384, 3, rate);
    CHECK(hz == Approx(443 * std::exp2(semitones / 12.0)).margin(20));
  }
}

TEST_CASE("dry passes the input in time with the grains, and wet scales them") {
  Piece piece = transposing_delay(0, 100);
  piece.patch.speakers = 2;
  piece.patch.live = {.dry = 0.5, .wet = 0.25};
  Audio input = silence(2, 24000);
  input.channels[1][4800] = 1;
  const Audio out = render_audio(piece, {}, 0.3, {.input = &input});
  CHECK(out.channels[1][4800] == 0.5F);
  CHECK(out.channels[1][9600] == Approx(0.25 * 1.5).margin(0.001));
  CHECK(peak(out.channels[0]) == 0);
}

TEST_CASE("feedback repeats the sound, and stays bounded however loud the grains") {
  Piece piece = transposing_delay(0, 100);
  piece.patch.live.feedback = 1;
  piece.patch.streams[0].lanes[LaneId::gain] = fixed_lane(20);
  const Audio input = soft_sine(400, 0.1);
  const Audio out = render_audio(piece, {}, 2, {.input = &input});
  CHECK(peak(during(out, 1.8, 2)) > 1);
  // The loop holds at most the input and 1 of feedback. Cubic reading overshoots a square by 1/4.
  CHECK(peak(out.channels[0]) < 15 * 1.5 * 1.25);
}

TEST_CASE("the live buffer outlasts edits, rests while frozen, and can be fetched") {
  Booth booth;
  booth.input = sine(440, rate, 48000, 0.5);
  Piece piece = transposing_delay(0, 100);
  booth.client.load(piece, Sources{});
  booth.deliver();
  const std::size_t recorded = booth.run(0.5).frames();
  piece.patch.sources.insert(piece.patch.sources.begin(), Source{});
  booth.client.edit(piece, Sources{});
  booth.client.freeze(true);
  booth.run(0.2);
  CHECK(booth.client.live_peaks().size() == recorded / quantum_frames);
  CHECK(booth.client.live_peaks().back() == Approx(0.5).margin(0.001));

  booth.client.fetch_live_buffer(1);
  booth.run(0.1);
  const std::optional<Audio> copy = booth.client.take_live_buffer();
  REQUIRE(copy);
  CHECK(copy->channels.size() == 2);
  CHECK(copy->seconds() == Approx(0.5).margin(0.03));
  CHECK(amplitude_at(during(*copy, 0.05, 0.45, 1), 440, rate) == Approx(0.5).margin(1e-4));

  booth.client.fetch_live_buffer(0);
  booth.run(0.01);
  CHECK(booth.client.take_live_buffer().value().frames() == 0);
}

}  // namespace
}  // namespace quern::test
