#include <catch2/catch_test_macros.hpp>
#include <cstring>
#include <map>

#include "engine/dsp/random.h"
#include "tests/engine/sequence/helpers.h"
#include "tests/support/random_patch.h"

namespace quern::test {
namespace {

using enum LaneId;
using enum GroupChange::Kind;

Patch counting_beats() {
  return patch_of(Trigger::ticks, {{ticks, fixed_lane(32)}, {pitch, steps({1, 2, 3})}});
}

Patch instrument() {
  Patch patch = patch_of(Trigger::periodic, {{density, fixed_lane(2)}, {pitch, steps({0, 1})}});
  patch.streams[0].notes =
      Notes{.attack_ms = 1000, .decay_ms = 1000, .sustain = 0.5, .release_ms = 1000};
  return patch;
}

/// The gain of the one note that sounds, at the end of the time played.
double play_to(Playing& playing, double seconds) {
  const std::span<const GroupChange> changes = playing->group_changes(seconds);
  const double result = changes.empty() ? -1 : changes.back().gain;
  playing.until(seconds);
  return result;
}

TEST_CASE("a stream runs in its window, and the timeline loops or ends") {
  Patch patch =
      patch_of(Trigger::periodic,
               {{density, fixed_lane(4)},
                {pitch, drawn_lane({.range = {0, 8}, .keyframes = {{0, {0, 0}}, {2, {8, 8}}}})}});
  patch.streams[0].start = 0.5;
  patch.streams[0].length = 0.75;
  CHECK(times(list_grains(patch, {})) == Values{0.5, 0.75, 1});
  patch.timeline.length = 2;
  const Grains looped = list_grains(patch, {.count = 6});
  CHECK(times(looped) == Values{0.5, 0.75, 1, 2.5, 2.75, 3});
  CHECK(column(looped, pitch) == Values{2, 3, 4, 2, 3, 4});

  patch.streams[0].length = 0;
  patch.timeline = {.length = 2, .loop = false, .speed = 2};
  Playing playing(patch);
  CHECK(column(playing.until(0.9), pitch) == Values{2, 4, 6});
  CHECK_FALSE(playing->finished());
  CHECK(playing.until(5).empty());
  CHECK(playing->finished());
  CHECK(end_seconds(patch) == 1.0);
}

TEST_CASE("grains depend neither on how time is sliced nor on taking the same patch again") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Patch patch = random_patch(seed);
    CHECK(is_valid_image(compile_image(patch)));
    const Grains whole = list_grains(patch, {.seconds = 3});
    Playing playing(patch);
    Grains sliced;
    Random random(seed);
    for (double time = 0; time < 3;) {
      time = std::min(3.0, time + random.between(0, 0.1));
      const Grains slice = playing.until(time);
      sliced.insert(sliced.end(), slice.begin(), slice.end());
      if (random.chance(0.1)) {
        playing.update(patch);
      }
    }
    CAPTURE(seed);
    CHECK(sliced == whole);
    CHECK(std::is_sorted(whole.begin(), whole.end(),
                         [](const Grain& a, const Grain& b) { return a.time < b.time; }));
  }
}

TEST_CASE("a seek gives the grains of playing from the start, those in flight included") {
  for (std::uint64_t seed = 100; seed < 130; ++seed) {
    const Patch patch = random_patch(seed);
    Grains expected = list_grains(patch, {.seconds = 4});
    std::erase_if(expected, [](const Grain& g) { return g.time + g.seconds() <= 2.7182; });
    Playing playing(patch);
    playing.until(3);
    playing->seek(2.7182);
    while (!playing->catch_up(7)) {
    }
    CAPTURE(seed);
    CHECK(playing->time() == 2.7182);
    CHECK(playing.until(4) == expected);
  }
}

TEST_CASE("a seek works in bounded slices, even through silence") {
  Playing playing(patch_of(Trigger::periodic, {{chance, fixed_lane(0)}}));
  playing->seek(49.99);
  int slices = 1;
  while (!playing->catch_up(300)) {
    ++slices;
  }
  CHECK(slices == 4);
}

TEST_CASE("an edit keeps every lane's place, and a tempo change keeps the beat") {
  Patch patch = counting_beats();
  Playing playing(patch);
  playing.until(0.75);
  patch.tempo = 60;
  patch.streams[0].lanes[pitch] = steps({1, 2, 30});
  playing.update(patch);
  const Grains grains = playing.until(3);
  CHECK(times(grains) == Values{1.25, 2.25});
  CHECK(column(grains, pitch) == Values{30, 1});
  CHECK(playing->beats() == 3.75);
}

TEST_CASE("an edit cuts a long wait short, and a new ticks stream joins on a sixteenth") {
  Patch patch = patch_of(Trigger::periodic, {{density, fixed_lane(0.01)}});
  Playing playing(patch);
  playing.until(1.0625);
  patch.streams[0].lanes[density] = fixed_lane(2);
  patch.streams.push_back(counting_beats().streams[0]);
  playing.update(patch);
  CHECK(times(playing.until(1.7)) == Values{1.0625, 1.125, 1.5625, 1.625});
}

TEST_CASE("a change of scan or of the timeline's speed does not jump") {
  Patch patch = patch_of(Trigger::periodic, {});
  patch.streams[0].scan = 1;
  Playing playing(patch);
  playing.until(2);
  patch.streams[0].scan = -0.5;
  patch.timeline.speed = 3;
  playing.update(patch);
  playing.until(3);
  CHECK(playing->playhead_seconds(0) == 1.5);
  CHECK(playing->timeline_time() == 5);
}

TEST_CASE("a change on the beat or bar lands on the exact tick") {
  Patch before = counting_beats();
  before.tempo = 133;
  Patch after = before;
  after.streams[0].lanes[pitch] = steps({10, 20});
  for (const auto& [when, expected] :
       std::map<When, Values>{{When::beat, {10, 20, 10, 20}}, {When::bar, {3, 1, 10, 20}}}) {
    Playing playing(before);
    playing.until(0.5);
    playing.update(after, when);
    CHECK(playing->switch_time() == (when == When::bar ? 240 : 120) / 133.0);
    const Grains grains = playing.until(2.3);
    CHECK(times(grains) == Values{120 / 133.0, 180 / 133.0, 240 / 133.0, 300 / 133.0});
    CHECK(column(grains, pitch) == expected);
    CHECK_FALSE(playing->switch_time());
  }
}

TEST_CASE("muting fades a stream's grains, and its lanes keep running") {
  Patch patch = counting_beats();
  Playing playing(patch);
  playing.until(0.25);
  patch.streams[0].mute = true;
  playing.update(patch);
  const std::span<const GroupChange> changes = playing->group_changes(0.75);
  REQUIRE(changes.size() == 1);
  CHECK(changes[0].kind == fade_out);
  CHECK(playing.until(0.75).empty());
  playing.update(counting_beats());
  CHECK(column(playing.until(1.25), pitch) == Values{3});
}

TEST_CASE("an injected grain has its own values and leaves the pattern alone") {
  Patch patch = counting_beats();
  patch.streams[0].lanes[duration] = fixed_lane(40);
  Playing playing(patch);
  playing.until(0.25);
  Grain grain;
  grain[pitch] = 7;
  grain[source] = 9;
  playing->inject(grain, lane_bit(pitch) | lane_bit(source));
  const Grains grains = playing.until(1.25);
  CHECK(times(grains) == Values{0.25, 0.5, 1});
  CHECK(column(grains, pitch) == Values{7, 2, 3});
  CHECK(grains[0][duration] == 40);
  CHECK(grains[0][source] == 0);
}

TEST_CASE("each note is a run of the stream, transposed and bent") {
  Playing playing(instrument());
  CHECK(playing.until(1).empty());
  playing->note_on(1, 72, 1);
  playing->note_on(2, 55, 1, 1.25);
  const Grains grains = playing.until(2);
  CHECK(times(grains) == Values{1, 1.25, 1.5, 1.75});
  CHECK(column(grains, pitch) == Values{12, -5, 13, -4});
  playing->bend(1, -0.5);
  CHECK(column(playing.until(2.5), pitch) == Values{11, -5});
  playing->panic();
  CHECK(playing->group_changes(3).size() == 2);
  CHECK(playing.until(9).empty());
  CHECK(playing->idle());
}

TEST_CASE("a note's gain is its velocity squared times its ADSR, held by the pedal") {
  Playing playing(instrument());
  playing->note_on(1, 60, 0.5);
  CHECK(play_to(playing, 0.5) == 0.125);
  CHECK(play_to(playing, 1.5) == 0.1875);
  playing->sustain(1, true);
  playing->note_off(1, 60);
  CHECK(play_to(playing, 5) == 0.125);
  playing->sustain(1, false);
  CHECK(play_to(playing, 5.5) == 0.0625);
  CHECK(times(playing.until(9)) == Values{5.5});
  CHECK(playing->group_changes(10).back().kind == fade_out);
  CHECK(playing->group_changes(11).empty());
}

TEST_CASE("the seventeenth note takes the place of the oldest, in a group of its own") {
  Playing playing(instrument());
  for (int note = 60; note < 76; ++note) {
    playing->note_on(1, note, 1);
  }
  const int oldest = playing->next(0.25)->group;
  play_to(playing, 0.25);
  playing->note_on(1, 76, 1);
  std::map<GroupChange::Kind, std::vector<int>> groups;
  for (const GroupChange& change : playing->group_changes(0.75)) {
    groups[change.kind].push_back(change.group);
  }
  CHECK(groups[fade_out] == std::vector{oldest});
  CHECK(groups[move].size() == 16);
  CHECK(groups[reset].at(0) != oldest);
  CHECK(playing.until(0.75).size() == 16);
}

TEST_CASE("a damaged image is refused, or gives grains within their ranges") {
  Sequencer sequencer;
  Random random(1);
  int refused = 0;
  int outside = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const std::vector<std::byte> good = compile_image(random_patch(seed));
    CHECK_FALSE(is_valid_image(std::span(good).first(good.size() - 8)));
    for (int round = 0; round < 20; ++round) {
      std::vector<std::byte> image = good;
      for (int hit = 0; hit < 6; ++hit) {
        const std::uint32_t word =
            random.chance(0.3) ? 0xffffffff : static_cast<std::uint32_t>(random.bits());
        std::memcpy(&image[4 * random.below(static_cast<int>(image.size() / 4))], &word, 4);
      }
      if (!is_valid_image(image)) {
        ++refused;
        continue;
      }
      sequencer.start({image, {}});
      sequencer.note_on(0, 60, 1);
      std::int64_t work = 100;
      while (const SequencedGrain* item = sequencer.next(2, work)) {
        for (const LaneId lane : all_lanes) {
          const Range allowed = parameter(lane).allowed;
          outside += item->grain[lane] >= allowed.low && item->grain[lane] <= allowed.high ? 0 : 1;
        }
      }
    }
  }
  CHECK(refused > 0);
  CHECK(refused < 600);
  CHECK(outside == 0);
}

}  // namespace
}  // namespace quern::test
