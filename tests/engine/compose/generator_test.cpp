#include "engine/compose/generator.h"

#include <catch2/catch_test_macros.hpp>
#include <set>

#include "engine/base/bits.h"
#include "engine/dsp/random.h"
#include "engine/patch/validate.h"
#include "engine/patch/values.h"
#include "engine/sequence/listing.h"
#include "tests/support/listening.h"
#include "tests/support/random_patch.h"

namespace quern::test {
namespace {

std::string fault(const Patch& patch) {
  const Status status = validate(patch);
  return status ? "" : status.error().message;
}

/// The lanes with a number or a limit that their control could not have set.
std::string unsnapped(const Patch& patch) {
  std::string found;
  for (const Stream& stream : patch.streams) {
    for (const LaneId id : all_lanes) {
      for (const Step& step : stream.lanes[id].value_or(Lane{}).steps) {
        const Range range = step.draw ? step.draw->range : Range{step.value, step.value};
        if (snap_value(parameter(id), range.low) != range.low ||
            snap_value(parameter(id), range.high) != range.high) {
          found.append(stream.name).append(" ").append(parameter(id).name).append("; ");
        }
      }
    }
  }
  return found;
}

int lanes_that_differ(const Patch& a, const Patch& b) {
  int count = 0;
  for (std::size_t i = 0; i < a.streams.size(); ++i) {
    for (const LaneId id : all_lanes) {
      count += a.streams[i].lanes[id] != b.streams[i].lanes[id] ? 1 : 0;
    }
  }
  return count;
}

/// What the grains of one stream play, whatever the indices are.
std::pair<Source, Envelope> sound_of(const Patch& patch, std::size_t stream) {
  const auto index = [&](LaneId id) {
    return static_cast<std::size_t>(lane_bounds(patch.streams.at(stream), id).high);
  };
  return {patch.sources.at(index(LaneId::source)), patch.envelopes.at(index(LaneId::envelope))};
}

TEST_CASE("seeds give valid pieces of named streams, in values that controls snap to") {
  std::set<std::string_view> families;
  std::string faults;
  for (std::uint32_t n = 0; n < 200; ++n) {
    const std::uint32_t seed = n < 150 ? n : ~n;
    const Patch patch = generate(seed);
    families.insert(family_name(seed));
    std::set<std::string> names{""};
    for (const Stream& stream : patch.streams) {
      faults += names.insert(stream.name).second ? "" : "no name of its own: " + stream.name;
    }
    faults += fault(patch) + unsnapped(patch) + (patch.streams.size() < 3 ? "too few streams" : "");
  }
  CHECK(faults == "");
  CHECK(families.size() >= 8);
}

TEST_CASE("generator 1 is frozen") {
  // Links name seeds. A change that moves this hash belongs in a generator 2.
  std::uint64_t hash = 0;
  const auto add = [&](double value) { hash = random_bits(hash, bits_as<std::uint64_t>(value)); };
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const Patch patch = generate(seed);
    add(patch.master.reverb.mix);
    add(patch.master.reverb.decay);
    for (const Source& source : patch.sources) {
      add(seed_from_text(source.name) + static_cast<double>(source.wave));
    }
    for (const Grain& grain : list_grains(patch, {.count = 60})) {
      add(grain.time);
      for (const LaneId id : std::span(all_lanes).first(static_cast<int>(LaneId::bandwidth) + 1)) {
        add(grain[id]);
      }
    }
  }
  CHECK(hash == 0x2fe2fd13e191344);
}

TEST_CASE("every family sounds at once, at a fair level, without needing the limiter") {
  for (std::uint32_t seed = 20; seed < 30; ++seed) {
    Patch patch = generate(seed);
    patch.master.limiter = false;
    const Levels levels = levels_of(render_audio({patch}, factory_sources(patch), 4));
    CAPTURE(patch.name);
    CHECK(levels.first_second > -40);
    CHECK(levels.rms > -30);
    CHECK(levels.rms < -10);
    CHECK(levels.peak < 0);
  }
}

TEST_CASE("the pitched streams of a piece keep to one key") {
  // The steps of a major scale: some rotation of them must hold every note.
  constexpr unsigned major = 0b1010'1011'0101;
  for (std::uint32_t seed = 8; seed < 200; seed += 10) {
    const Patch patch = generate(seed);
    REQUIRE(family_name(seed) == "Arpeggios");
    unsigned notes = 0;
    for (const Grain& grain : list_grains(patch, {.seconds = 20})) {
      const Source& source = patch.sources[static_cast<int>(grain[LaneId::source])];
      if (source.kind == SourceKind::wave && source.wave != Wave::noise) {
        const double note = 12 * std::log2(grain[LaneId::frequency] / 440) + grain[LaneId::pitch];
        notes |= 1U << std::lround(note + 120) % 12;
      }
    }
    bool fits = false;
    for (int tonic = 0; tonic < 12; ++tonic) {
      fits = fits || (notes & ~((major | major << 12) >> tonic)) == 0;
    }
    CAPTURE(seed);
    CHECK(fits);
  }
}

TEST_CASE("the opening piece needs under 450 kB of sounds") {
  std::size_t bytes = 0;
  for (const Source& source : generate(opening_seed).sources) {
    if (source.kind == SourceKind::factory) {
      bytes += file_bytes(factory_sound_path(source.name)).size();
    }
  }
  CHECK(bytes > 0);
  CHECK(bytes < 450'000);
}

TEST_CASE("a seed is a number or any word") {
  CHECK(seed_from_text(" 42 ") == 42);
  CHECK(seed_from_text("4294967295") == 4294967295);
  CHECK(seed_from_text("Rain ") == seed_from_text("rain"));
  const std::set<std::uint32_t> seeds{0,
                                      seed_from_text("rain"),
                                      seed_from_text("rani"),
                                      seed_from_text("雨"),
                                      seed_from_text("4294967296"),
                                      seed_from_text("18446744073709551616")};
  CHECK(seeds.size() == 6);
}

TEST_CASE("Mutate changes more with a larger amount, and stays valid and snapped") {
  int gentle = 0;
  int wild = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    const Patch patch = generate(seed);
    CHECK(mutate(patch, 0, seed) == patch);
    CHECK(mutate(patch, 0.01, seed) != patch);
    CHECK(mutate(patch, 0.5, 1) != mutate(patch, 0.5, 2));
    gentle += lanes_that_differ(patch, mutate(patch, 0.1, seed));
    const Patch changed = mutate(patch, 1, seed);
    wild += lanes_that_differ(patch, changed);
    CHECK(fault(changed) + unsnapped(changed) == "");
    CHECK(changed.sources == patch.sources);
  }
  CHECK(wild > 2 * gentle);
}

TEST_CASE("the dice keeps a locked stream with its sound, and a locked lane") {
  Patch current = generate(1);
  CHECK(generate_keeping_locks(3, current) == generate(3));
  current.streams[1].locked = true;
  current.streams[0].lanes[LaneId::pan]->locked = true;
  const Patch fresh = generate(3);
  const Patch next = generate_keeping_locks(3, current);
  CHECK(next.streams[1] == current.streams[1]);
  CHECK(sound_of(next, 1) == sound_of(current, 1));
  CHECK(next.streams[0].lanes[LaneId::pan] == current.streams[0].lanes[LaneId::pan]);
  CHECK(next.streams[0].lanes[LaneId::pitch] == fresh.streams[0].lanes[LaneId::pitch]);
  for (const std::size_t stream : {0, 2, 3}) {
    CHECK(sound_of(next, stream) == sound_of(fresh, stream));
  }
}

TEST_CASE("locks hold on any patch, under the dice and under Mutate") {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const Patch patch = random_patch(seed);
    for (const Patch& next : {generate_keeping_locks(seed, patch), mutate(patch, 1, seed)}) {
      bool held = true;
      for (std::size_t i = 0; i < patch.streams.size(); ++i) {
        const Stream& stream = patch.streams[i];
        held = held && (!stream.locked ||
                        (next.streams[i] == stream && sound_of(next, i) == sound_of(patch, i)));
        for (const LaneId id : all_lanes) {
          const bool locked = stream.lanes[id] && stream.lanes[id]->locked;
          held = held && (!locked || next.streams[i].lanes[id] == stream.lanes[id]);
        }
      }
      CAPTURE(seed);
      CHECK(held);
      CHECK(fault(next) == "");
    }
  }
}

}  // namespace
}  // namespace quern::test
