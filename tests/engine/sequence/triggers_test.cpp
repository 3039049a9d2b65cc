#include <catch2/catch_test_macros.hpp>
#include <numbers>
#include <set>

#include "tests/engine/sequence/helpers.h"

namespace quern::test {
namespace {

using enum LaneId;

constexpr double turn = 2 * std::numbers::pi;

Values waits(const Grains& grains) {
  Values values;
  for (std::size_t i = 1; i < grains.size(); ++i) {
    values.push_back(grains[i].time - grains[i - 1].time);
  }
  return values;
}

/// One second of a tone, with an octave above it at `second`.
PreparedSource tone(double hz, double second = 0) {
  Audio audio{.rate = 22050, .channels = {std::vector<float>(22050)}};
  for (int i = 0; i < 22050; ++i) {
    const double angle = turn * hz * i / audio.rate;
    audio.channels[0][i] = static_cast<float>(std::sin(angle) + second * std::sin(2 * angle + 1));
  }
  return prepare_recording(std::move(audio));
}

Patch on_recording(Patch patch) {
  patch.sources = {{.kind = SourceKind::file, .name = "sound.wav"}};
  return patch;
}

/// The positions of a stream that reads a source of 2 s, 4 times a second.
Values scanned(double scan, Order order, std::uint64_t count) {
  Patch patch = on_recording(patch_of(Trigger::periodic, {{density, fixed_lane(4)}}));
  patch.streams[0].scan = scan;
  patch.streams[0].order = order;
  patch.streams[0].slices = 8;
  const SourceView sound{{SourceForm::recording, 1, 88200, 44100}};
  return column(list_grains(patch, {.count = count}, {&sound, 1}), position);
}

TEST_CASE("ticks put grains on the clock") {
  Patch patch = patch_of(Trigger::ticks, {{ticks, steps({2, 3, 4})}});
  patch.tempo = 300;
  CHECK(times(list_grains(patch, {.count = 7})) ==
        Values{0, 2 / 160.0, 5 / 160.0, 9 / 160.0, 11 / 160.0, 14 / 160.0, 18 / 160.0});
  patch.streams[0].lanes[ticks] = fixed_lane(1);
  CHECK(list_grains(patch, {.seconds = 1}).size() == 160);
}

TEST_CASE("an hour of ticks does not drift") {
  Patch patch = patch_of(Trigger::ticks, {{ticks, fixed_lane(7)}});
  patch.tempo = 133;
  double count = 0;
  double worst = 0;
  for_each_grain(patch, {.seconds = 3600}, {}, [&](const SequencedGrain& item) {
    worst = std::max(worst, std::abs(item.grain.time - count++ * 7 * 60 / (32 * 133)));
    return true;
  });
  CHECK(count == 36480);
  CHECK(worst < 1e-11);
}

TEST_CASE("a periodic stream is exact at any density") {
  Patch patch = patch_of(Trigger::periodic, {{density, fixed_lane(24000)}});
  CHECK(list_grains(patch, {.seconds = 1}).size() == 24000);
  patch.streams[0].lanes[density] = fixed_lane(997.3);
  CHECK(list_grains(patch, {.count = 9974}).back().time == 9973 / 997.3);
  patch.streams[0].lanes[density] = steps({2, 4, 4});
  CHECK(times(list_grains(patch, {.count = 5})) == Values{0, 0.5, 0.75, 1, 1.5});
}

TEST_CASE("poisson waits are exponential") {
  const Grains grains =
      list_grains(patch_of(Trigger::poisson, {{density, fixed_lane(1000)}}), {.count = 10001});
  const Values gaps = waits(grains);
  const auto long_ones =
      std::count_if(gaps.begin(), gaps.end(), [](double w) { return w > 0.001; });
  CHECK(grains.front().time == 0);
  // Within four standard deviations.
  CHECK(std::abs(grains.back().time - 10) < 0.4);
  CHECK(std::abs(static_cast<double>(long_ones) - 10000 / std::numbers::e) < 193);
}

TEST_CASE("jitter varies the waits, and ticks stay round their grid") {
  Patch patch = patch_of(Trigger::periodic, {{jitter, fixed_lane(0.5)}, {ticks, fixed_lane(64)}});
  const Range spread = extent(waits(list_grains(patch, {.count = 2000})));
  CHECK(near({spread.low, spread.high}, {0.025, 0.075}, 0.0005));

  patch.streams[0].trigger = Trigger::ticks;
  Values off_grid = times(list_grains(patch, {.count = 2000}));
  for (std::size_t i = 0; i < off_grid.size(); ++i) {
    off_grid[i] -= static_cast<double>(i);
  }
  CHECK(near({extent(off_grid).low, extent(off_grid).high}, {-0.25, 0.25}, 0.005));
}

TEST_CASE("a recording's upward zero crossings trigger grains, round its loop") {
  const Patch patch = on_recording(patch_of(Trigger::crossings, {}));
  const PreparedSource sound = tone(31);
  const SourceView view = sound.view();
  const Grains grains = list_grains(patch, {.seconds = 1.99}, {&view, 1});
  CHECK(near(waits(grains), Values(61, 1 / 31.0), 1e-8));
  CHECK(grains.at(0).time == 0);
  CHECK(list_grains(patch, {.seconds = 5}).empty());
}

TEST_CASE("a wave's crossings come at the density") {
  Patch patch = patch_of(Trigger::crossings, {{density, fixed_lane(10)}});
  CHECK(near(times(list_grains(patch, {.count = 3})), {0, 0.1, 0.2}));
  // sin x + sin 2x rises through 0 at 0 and at half a cycle.
  patch.sources[0] = {.wave = Wave::harmonics, .harmonics = {1, 1}};
  CHECK(near(times(list_grains(patch, {.count = 4})), {0, 0.05, 0.1, 0.15}, 1e-6));
}

TEST_CASE("live crossings trigger grains one quantum later") {
  Patch patch = patch_of(Trigger::crossings, {});
  patch.sources[0] = {.kind = SourceKind::live};
  Playing playing(patch);
  CHECK(playing.until(1).empty());
  const std::vector<float> first{-1, 3, 1, -1};
  playing->hear(first, first, 4);
  CHECK(times(playing.until(2)) == Values{1 + 1.25 / 4});
  const std::vector<float> second{1, -1, -1, 1};
  playing->hear(second, second, 4);
  CHECK(times(playing.until(3)) == Values{2 + 0.5 / 4, 2 + 3.5 / 4});
  CHECK(playing.until(4).empty());
}

TEST_CASE("the pitch trigger follows a recording's period, and reads whole periods apart") {
  Patch patch = on_recording(patch_of(Trigger::pitch, {{pitch, fixed_lane(12)}}));
  patch.streams[0].scan = 0.7;
  for (const double hz : {61.0, 220.0, 877.0}) {
    const PreparedSource sound = tone(hz, 1.5);
    const SourceView view = sound.view();
    const Grains grains = list_grains(patch, {.seconds = 0.1}, {&view, 1});
    const Range spread = extent(waits(grains));
    CHECK(near({spread.low * hz, spread.high * hz}, {0.5, 0.5}, 0.001));
    const double periods = grains.back()[position] * hz;
    CHECK(std::abs(periods - std::round(periods)) < 0.05);
    CHECK(std::abs(grains.back()[position] - 0.07) < 1 / hz);
  }
  const PreparedSource silence = tone(0);
  const SourceView view = silence.view();
  CHECK(times(list_grains(patch, {.count = 3}, {&view, 1})) == Values{0, 0.05, 0.1});
}

TEST_CASE("the playhead scans either way and wraps") {
  CHECK(scanned(3, Order::sequential, 5) == Values{0, 0.375, 0.75, 0.125, 0.5});
  CHECK(scanned(-1, Order::sequential, 3) == Values{0, 0.875, 0.75});
}

TEST_CASE("orders stray from the playhead, shuffle its slices or ignore it") {
  Values strays = scanned(1, Order::semi_sequential, 500);
  for (std::size_t i = 0; i < strays.size(); ++i) {
    strays[i] = std::remainder(strays[i] - static_cast<double>(i) / 8, 1);
  }
  CHECK(near({extent(strays).low, extent(strays).high}, {-0.125, 0.125}, 0.005));

  const std::set<double> slices{0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875};
  for (const double scan : {0.0, 1.0}) {
    const Values shuffled = scanned(scan, Order::shuffled, 16);
    const auto middle = shuffled.begin() + 8;
    CHECK(std::set(shuffled.begin(), middle) == slices);
    CHECK(std::set(middle, shuffled.end()) == slices);
    CHECK_FALSE(std::equal(shuffled.begin(), middle, middle));
  }
  const Values random = scanned(1, Order::random, 100);
  CHECK(std::set(random.begin(), random.end()) == slices);
}

TEST_CASE("delayed grains come in order of time, stream and birth") {
  Patch patch = patch_of(
      Trigger::periodic,
      {{density, fixed_lane(4)}, {delay, steps({500, 0, 0})}, {pitch, steps({1, 2, 3, 4})}});
  patch.streams.insert(patch.streams.begin(), stream_of(Trigger::ticks, {{ticks, fixed_lane(32)}}));
  const Grains grains = list_grains(patch, {.seconds = 0.6});
  CHECK(times(grains) == Values{0, 0.25, 0.5, 0.5, 0.5});
  CHECK(column(grains, pitch) == Values{0, 2, 0, 1, 3});
}

TEST_CASE("past a cap, new grains are skipped and counted") {
  Patch patch =
      patch_of(Trigger::periodic, {{density, fixed_lane(10)}, {duration, fixed_lane(300)}});
  patch.streams[0].max_grains = 2;
  Playing own(patch);
  CHECK(near(times(own.until(1)), {0, 0.1, 0.3, 0.4, 0.6, 0.7, 0.9}));
  CHECK(own->skipped() == 3);

  Playing all(
      patch_of(Trigger::periodic, {{density, fixed_lane(10000)}, {duration, fixed_lane(1000)}}));
  CHECK(all.until(0.99).size() == 8192);
  CHECK(all->sounding() == 8192);
  CHECK(all.until(2).size() == 8192);
  CHECK(all->skipped() == 20000 - 2 * 8192);
}

TEST_CASE("too many delayed grains are skipped and counted") {
  Playing playing(
      patch_of(Trigger::periodic, {{density, fixed_lane(40000)}, {delay, fixed_lane(5000)}}));
  CHECK(playing.until(1).empty());
  CHECK(playing->skipped() == 40000 - 32768);
}

TEST_CASE("mute and solo leave streams out") {
  Patch patch = patch_of(Trigger::periodic, {});
  patch.streams.resize(3);
  patch.streams[0].mute = true;
  CHECK(list_grains(patch, {.seconds = 1}).size() == 40);
  patch.streams[2].solo = true;
  const Grains solo = list_grains(patch, {.seconds = 1});
  CHECK(solo.size() == 20);
  CHECK(solo.at(0).stream == 2);
  patch.streams[2].mute = true;
  CHECK(list_grains(patch, {.count = 1}).empty());
}

}  // namespace
}  // namespace quern::test
