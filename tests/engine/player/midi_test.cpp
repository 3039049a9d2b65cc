#include "engine/player/midi.h"

#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "engine/dsp/random.h"

namespace quern::test {
namespace {

using Bytes = std::vector<std::uint8_t>;
using Catch::Approx;

std::optional<MidiMessage> message(const Bytes& bytes) { return parse_midi_message(bytes); }

Bytes file_of(std::uint8_t format, std::uint16_t division, const std::vector<Bytes>& tracks) {
  const auto byte = [](std::size_t value) { return static_cast<std::uint8_t>(value); };
  Bytes file{'M', 'T', 'h', 'd', 0, 0, 0, 6, 0, format, 0, byte(tracks.size())};
  file.insert(file.end(), {byte(division >> 8), byte(division)});
  for (const Bytes& track : tracks) {
    file.insert(file.end(), {'M', 'T', 'r', 'k', 0, 0, 0, byte(track.size())});
    file.insert(file.end(), track.begin(), track.end());
  }
  return file;
}

std::vector<double> times_in(const Bytes& file) {
  const auto events = parse_midi_file(file);
  REQUIRE(events);
  std::vector<double> times;
  for (const MidiEvent& event : *events) {
    times.push_back(event.time);
  }
  return times;
}

TEST_CASE("channel messages are read, and others are ignored") {
  CHECK(message({0x92, 60, 127}) == MidiMessage{MidiKind::note_on, 3, 60, 1});
  CHECK(message({0x90, 60, 0}) == MidiMessage{MidiKind::note_off, 1, 60, 0});
  CHECK(message({0x8f, 60, 64}) == MidiMessage{MidiKind::note_off, 16, 60, 0});
  CHECK(message({0xb0, 64, 127}) == MidiMessage{MidiKind::controller, 1, 64, 1});
  CHECK(message({0xc1, 5}) == MidiMessage{MidiKind::program, 2, 5, 0});
  CHECK(message({0xe0, 0, 0})->value == -1);
  CHECK(message({0xe0, 0, 64})->value == 0);
  CHECK(message({0xe0, 127, 127})->value == 1);
  for (const Bytes& other :
       {Bytes{}, {0xf8}, {0x90, 60}, {0x90, 200, 1}, {0xa0, 1, 1}, {1, 2, 3}}) {
    CHECK_FALSE(message(other));
  }
}

TEST_CASE("a file's tracks merge in time, under the tempo changes of any of them") {
  // 96 ticks a beat: 120 BPM for one beat, then 60.
  const Bytes tempo{0x60, 0xff, 0x51, 3, 0x0f, 0x42, 0x40, 0, 0xff, 0x2f, 0};
  const Bytes notes{0,    0x90, 60,   100,        // a note
                    0x30, 62,   100,              // running status
                    0,    0xf0, 2,    1,   0xf7,  // system exclusive
                    0,    0xd0, 9,                // pressure, with one data byte
                    0x81, 0x10, 0x80, 60,  0};    // 144 ticks later
  const Bytes pedal{0x60, 0xb0, 64, 127};
  const Bytes file = file_of(1, 96, {tempo, notes, pedal});
  CHECK(times_in(file) == std::vector{0.0, 0.25, 0.5, 1.5});
  CHECK((*parse_midi_file(file))[1].message.number == 62);
}

TEST_CASE("format 2 plays its tracks in turn, and SMPTE time ignores the tempo") {
  const Bytes track{0x60, 0x90, 60, 100, 0x60, 0xff, 0x2f, 0};
  CHECK(times_in(file_of(2, 96, {track, track})) == std::vector{0.5, 1.5});
  const Bytes slowed{0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40, 100, 0x90, 60, 100};
  CHECK(times_in(file_of(0, 0xe728, {slowed}))[0] == Approx(0.1));  // 25 frames of 40 ticks
}

TEST_CASE("a broken MIDI file gets a message that names the place") {
  const auto error = [](const Bytes& file) { return parse_midi_file(file).error().message; };
  CHECK(error({}) == "this is not a MIDI file");
  CHECK(error(file_of(0, 0, {})) == "the MIDI file's header is damaged");
  CHECK(error(file_of(3, 96, {})) == "MIDI file format 3 is unknown");
  CHECK(error(file_of(1, 96, {{}, {0, 60, 100}})) == "track 2: an event has no valid status byte");
  CHECK(error(file_of(0, 96, {{0, 0x90, 60}})) == "track 1: it ends in the middle of an event");
  Bytes cut = file_of(0, 96, {{0, 0x90, 60, 100}});
  cut.pop_back();
  CHECK(error(cut) == "track 1: the file is cut off");
}

TEST_CASE("a damaged MIDI file gives an error, or events in time order") {
  const Bytes track{0, 0x90, 60, 100, 9, 62, 100, 5, 0xff, 0x51, 3, 7, 0, 0, 0x81, 0, 0xe0, 0, 64};
  Random random(1);
  int read = 0;
  for (int round = 0; round < 3000; ++round) {
    Bytes file = file_of(1, 96, {track, track});
    file[random.below(static_cast<int>(file.size()))] = static_cast<std::uint8_t>(random.bits());
    if (const auto events = parse_midi_file(file)) {
      double last = 0;
      for (const MidiEvent& event : *events) {
        if (!(event.time >= last && event.time < 1e12)) {
          FAIL("round " << round);
        }
        last = event.time;
      }
      ++read;
    }
  }
  CHECK(read > 500);
}

}  // namespace
}  // namespace quern::test
