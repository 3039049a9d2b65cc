#include <catch2/catch_approx.hpp>
#include <catch2/catch_test_macros.hpp>

#include "app/studio/analyser.h"
#include "app/studio/harmoniser.h"
#include "app/studio/tone_probe.h"
#include "engine/sequence/listing.h"
#include "tests/app/support/studio_rig.h"
#include "tests/support/measure.h"

using namespace quern;
using namespace quern::test;
using Catch::Approx;

namespace {

/// The piece plays 440 Hz, and the sound to analyse is a second of 1000 Hz at 0.5.
struct AnalysisRig : StudioRig {
  AnalysisRig() {
    analyser.choose({"tone.wav", Blob::of(sine_wav(1000, 1))});
    analyser.start({.srr_db = 40});
    work();
  }

  void work() {
    do {
      analyser.update();
      harmoniser.update();
      step();
    } while (!platform.idle());
  }

  /// The amplitude at `hz` once the changes so far have reached the speakers.
  double heard_at(double hz) {
    work();
    settle();
    run(0.25);
    return amplitude_at(listen(0.2), hz, FakePlatform::rate);
  }

  Analyser analyser{studio};
  Harmoniser harmoniser{studio};
};

std::vector<double> frequencies_of(const Patch& patch, int stream) {
  std::vector<double> frequencies;
  for (const Grain& grain : list_grains(patch, {.seconds = 0.5})) {
    if (grain.stream == stream) {
      frequencies.push_back(grain[LaneId::frequency]);
    }
  }
  return frequencies;
}

}  // namespace

TEST_CASE("The original, the atoms and the residual can be heard, and the piece stays as it is") {
  AnalysisRig rig;
  REQUIRE(rig.analyser.srr_db() >= 40);
  const std::uint64_t revision = rig.studio.document().revision();
  AtomPlayer& player = rig.analyser.player();
  for (const Hearing side : {Hearing::original, Hearing::atoms, Hearing::residual}) {
    player.hear(side);
    player.seek(0);
    CAPTURE(side);
    CHECK(rig.heard_at(1000) == Approx(side == Hearing::residual ? 0 : 0.5).margin(0.01));
  }
  CHECK(rig.studio.document().revision() == revision);

  rig.studio.transport().stop();
  rig.studio.transport().play();
  CHECK(rig.heard_at(440) > 0.1);
  CHECK(player.hearing() == Hearing::nothing);
}

TEST_CASE("What is heard follows the count and the edits, and loops") {
  AnalysisRig rig;
  rig.analyser.player().hear(Hearing::atoms);
  rig.work();
  rig.run(1.3);
  CHECK(rig.studio.transport().playing());
  CHECK(rig.analyser.player().position() < 1);

  rig.analyser.edit({AtomAction::transpose, {}, 12});
  rig.analyser.player().seek(0);
  CHECK(rig.heard_at(2000) == Approx(0.5).margin(0.05));
  rig.analyser.undo_edit();
  CHECK(rig.analyser.atoms() == rig.analyser.analysis().atoms);

  rig.analyser.set_count(1);
  CHECK(rig.analyser.atoms().size() == 1);
  CHECK(rig.analyser.srr_db() < 20);
}

TEST_CASE("A texture replaces the piece in one undo step, and plays") {
  AnalysisRig rig;
  rig.analyser.make_texture();
  rig.work();
  rig.settle();
  CHECK(rig.studio.patch().name == "tone texture");
  const std::vector<float> sound = rig.listen(2);
  CHECK(rms(sound) > 0.1);
  CHECK(frequency_near(sound, 1000, 500, FakePlatform::rate) == Approx(1000).margin(20));
  rig.studio.document().undo();
  CHECK(rig.studio.patch().name == "Sine");
}

TEST_CASE("Atoms are saved as a grain list and a chart that open again") {
  AnalysisRig rig;
  rig.analyser.save_list();
  rig.work();
  rig.analyser.save_chart();
  rig.work();
  for (const char* name : {"tone atoms.csv", "tone atoms.somg"}) {
    REQUIRE(rig.platform.saved_files.contains(name));
    rig.drop(name, rig.platform.saved_files[name]);
    REQUIRE(rig.studio.document().score() != nullptr);
    CHECK(rig.studio.document().score()->grains >= rig.analyser.count());
  }
}

TEST_CASE("A dropped sound is chosen, and silence is refused by name") {
  AnalysisRig rig;
  rig.drop("quiet.wav", sine_wav(0));
  rig.work();
  CHECK(rig.analyser.chosen().name == "quiet.wav");
  rig.analyser.start({});
  rig.work();
  CHECK(rig.message("quiet.wav: the sound is silent") != 0);
  CHECK(!rig.analyser.running());
}

TEST_CASE("Cancelling an analysis ends it") {
  AnalysisRig rig;
  rig.analyser.start({});
  rig.analyser.cancel();
  rig.work();
  CHECK(!rig.analyser.running());
  CHECK(rig.analyser.analysis().ending == Ending::cancelled);
}

TEST_CASE("A file's partials become a new cloud") {
  AnalysisRig rig;
  rig.harmoniser.find(rig.analyser.chosen().bytes, {});
  rig.work();
  REQUIRE(rig.harmoniser.write({}) == 1);
  CHECK(frequencies_of(rig.studio.patch(), 1).at(0) == Approx(1000).margin(2));
}

TEST_CASE("A cloud follows the live input in one undo step, and undo ends it") {
  AnalysisRig rig;
  REQUIRE(rig.studio.document().edit("Live", [](Patch& patch) {
    patch.sources.push_back({.kind = SourceKind::live, .live_seconds = 1});
  }));
  rig.studio.live().start();
  rig.settle();
  rig.harmoniser.follow({});
  for (const double hz : {330.0, 700.0}) {
    rig.platform.input_hz = hz;
    for (const double end = rig.platform.seconds + 1; rig.platform.seconds < end;) {
      rig.work();
    }
    REQUIRE(rig.studio.patch().streams.size() == 2);
    CHECK(frequencies_of(rig.studio.patch(), 1).at(0) == Approx(hz).epsilon(0.003));
  }
  rig.studio.document().undo();
  rig.work();
  CHECK(!rig.harmoniser.following());
  CHECK(rig.studio.patch().streams.size() == 1);
}

TEST_CASE("The tone probe follows a stream's modulation, grain by grain") {
  StudioRig rig(R"({"quern": 1, "sources": [{"wave": "sine"}], "streams": [{"mute": true,
    "modulation": "rm", "lanes": {"mod_hz": {"steps": [40, 100]}, "mod_amount": 1}}]})");
  ToneProbe probe(rig.studio);
  for (const int number : {0, 1}) {
    probe.look_at(0, number);
    rig.settle();
    CHECK(!probe.busy());
    REQUIRE(probe.study().lines.size() == 2);
    CHECK(probe.study().lines[1].frequency_hz == (number == 0 ? 480 : 540));
    CHECK(*std::max_element(probe.study().spectrum.begin(), probe.study().spectrum.end()) ==
          Approx(0.5).margin(0.05));
  }
}
