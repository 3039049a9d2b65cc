#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <vector>

#include "engine/dsp/dc_blocker.h"
#include "engine/dsp/guard.h"
#include "engine/dsp/limiter.h"
#include "engine/dsp/random.h"
#include "engine/dsp/resampler.h"
#include "engine/dsp/reverberator.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

using Catch::Approx;
using Channels = std::vector<std::vector<float>>;

constexpr double rate = 48000;
constexpr int second = 48000;

Channels through(Channels channels, const std::function<void(Bus)>& effect) {
  std::vector<Track> bus(channels.size());
  for (std::size_t first = 0; first + track_frames <= channels[0].size(); first += track_frames) {
    for (std::size_t index = 0; index < bus.size(); ++index) {
      std::copy_n(&channels[index][first], track_frames, bus[index].begin());
    }
    effect(bus);
    for (std::size_t index = 0; index < bus.size(); ++index) {
      std::copy_n(bus[index].begin(), track_frames, &channels[index][first]);
    }
  }
  return channels;
}

Channels reverberation(Channels input, double decay, double damping, double at_rate = rate) {
  Reverberator reverberator(at_rate);
  reverberator.set(decay, damping);
  return through(std::move(input), [&](Bus bus) { reverberator.process(bus, {0, 0}, {1, 1}); });
}

Channels impulse(std::size_t speakers, int frames) {
  Channels channels(speakers, std::vector<float>(frames));
  channels[0][0] = 1;
  return channels;
}

Samples part(const std::vector<float>& samples, double from, double to, double at_rate = rate) {
  return Samples(samples).subspan(static_cast<std::size_t>(from * at_rate),
                                  static_cast<std::size_t>((to - from) * at_rate));
}

TEST_CASE("the DC blocker is a first-order high-pass at 3 Hz") {
  for (const double hz : {20.0, 100.0, 15000.0}) {
    DcBlocker blocker(rate);
    const auto out = through({sine(hz, rate, 2 * second)}, [&](Bus bus) { blocker.process(bus); });
    CHECK(amplitude_at(part(out[0], 1, 2), hz, rate) ==
          Approx(hz / std::hypot(hz, 3)).margin(1e-4));
  }
}

TEST_CASE("the limiter only delays a quiet sound") {
  Limiter limiter(rate);
  const std::vector<float> in = sine(440, rate, 1280, 0.98);
  const auto out = through({in}, [&](Bus bus) { limiter.process(bus, true); });
  CHECK(largest_difference(Samples(out[0]).subspan(128), Samples(in).first(1152)) == 0);
}

TEST_CASE("the limiter holds every burst under the ceiling, and then lets go") {
  Random random(1);
  std::vector<float> in(3 * second, 0.5F);
  for (int burst = 0; burst < 40; ++burst) {
    in[random.below(second)] = static_cast<float>(std::pow(10, random.between(0, 4)));
  }
  Limiter limiter(rate);
  const auto out = through({in}, [&](Bus bus) { limiter.process(bus, true); });
  CHECK(peak(out[0]) == Approx(Limiter::ceiling).margin(1e-3));
  CHECK(out[0].back() == 0.5F);
}

TEST_CASE("the limiter turns a loud bass note down without distorting it") {
  Limiter limiter(rate);
  const auto out =
      through({sine(40, rate, second, 4)}, [&](Bus bus) { limiter.process(bus, true); });
  CHECK(amplitude_at(part(out[0], 0.5, 1), 40, rate) == Approx(Limiter::ceiling).margin(0.01));
  CHECK(decibels(amplitude_at(part(out[0], 0.5, 1), 120, rate)) < -80);
}

TEST_CASE("the guard keeps out NaN and overloads, and recovers") {
  std::vector<float> in = sine(1000, rate, 2 * second, 0.5);
  in[100] = NAN;
  in[200] = INFINITY;
  in[300] = -1e30F;
  Guard guard(rate);
  const auto out = through({in}, [&](Bus bus) { guard.process(bus); });
  CHECK(peak(out[0]) <= 1);
  CHECK(amplitude_at(part(out[0], 1.5, 2), 1000, rate) == Approx(0.5).margin(1e-4));
}

TEST_CASE("the reverb falls by 60 dB in its decay time, at any rate") {
  for (const auto& [decay, at] : {std::pair(0.8, 48000), {3.0, 44100}, {1.5, 8000}, {1.5, 96000}}) {
    const auto tail = reverberation(impulse(2, 2 * at), decay, 0, at)[0];
    const double fall = decibels(rms(part(tail, 0.3, 0.6, at)) / rms(part(tail, 1.1, 1.4, at)));
    CHECK(60 * 0.8 / fall == Approx(decay).epsilon(0.1));
  }
}

TEST_CASE("damping shortens the treble and leaves the bass") {
  const auto level = [](double hz, double damping) {
    std::vector<float> burst = sine(hz, rate, 4800);
    for (std::size_t frame = 0; frame < burst.size(); ++frame) {
      burst[frame] *= static_cast<float>(std::pow(std::sin(std::numbers::pi * frame / 4800), 2));
    }
    burst.resize(second);
    return decibels(rms(part(reverberation({burst}, 3, damping)[0], 0.7, 1)));
  };
  CHECK(level(150, 0.5) == Approx(level(150, 0)).margin(1));
  CHECK(level(6000, 0.5) < level(6000, 0) - 25);
}

TEST_CASE("the tail is dense, even among the speakers, and different in each") {
  for (const std::size_t speakers : {2, 5, 16}) {
    const Channels out = reverberation(impulse(speakers, second), 2, 0);
    const Samples first = part(out[0], 0.25, 0.6);
    // Of Gaussian noise, 31.7 % lies outside one deviation. Separate echoes give far less.
    const Samples early = part(out[0], 0.25, 0.28);
    const double deviation = rms(early);
    const auto outside =
        std::count_if(early.begin(), early.end(), [&](float x) { return std::abs(x) > deviation; });
    CHECK(static_cast<double>(outside) / early.size() > 0.25);
    for (std::size_t speaker = 1; speaker < speakers; ++speaker) {
      const Samples other = part(out[speaker], 0.25, 0.6);
      const double product = std::inner_product(first.begin(), first.end(), other.begin(), 0.0);
      CHECK(std::abs(product / first.size()) < 0.2 * rms(first) * rms(other));
      CHECK(decibels(rms(other) / rms(first)) == Approx(0).margin(2));
    }
  }
}

TEST_CASE("steady noise comes out of the reverb at its own level") {
  Random random(1);
  std::vector<float> noise(2 * second);
  std::generate(noise.begin(), noise.end(), [&] { return random.between(-1, 1); });
  for (const double decay : {0.3, 3.0}) {
    const auto out = reverberation({noise}, decay, 0);
    CHECK(decibels(rms(part(out[0], 1.5, 2)) / rms(noise)) == Approx(0).margin(1.5));
  }
}

TEST_CASE("tails end in true silence and never pass through denormals") {
  DcBlocker blocker(rate);
  const auto out = through(reverberation(impulse(1, 3 * second), 0.2, 0.5),
                           [&](Bus bus) { blocker.process(bus); });
  CHECK(std::none_of(out[0].begin(), out[0].end(),
                     [](float x) { return std::fpclassify(x) == FP_SUBNORMAL; }));
  CHECK(peak(part(out[0], 2.8, 3)) == 0);
}

TEST_CASE("the resampler keeps pitch, level and time, and leaves out what would alias") {
  std::vector<float> out(4096);
  for (const double from : {8000.0, 44100.0, 48000.0, 192000.0}) {
    Resampler(from, rate).read(sine(1000, from, static_cast<int>(from / 4)), 4800, out);
    CHECK(error_db(out, sine(1000, rate, 4096)) < -70);
  }
  Resampler(96000, rate).read(sine(30000, 96000, 24000), 4800, out);
  CHECK(decibels(peak(out)) < -70);
}

}  // namespace
}  // namespace quern::test
