#include <catch2/catch_test_macros.hpp>
#include <set>

#include "app/document/edits.h"
#include "engine/base/hash.h"
#include "engine/compose/generator.h"
#include "engine/link/open.h"
#include "engine/patch/json.h"
#include "tests/app/support/studio_rig.h"
#include "tests/support/measure.h"

namespace quern::test {
namespace {

constexpr const char* chart =
    "(VAL 0 1 48000) (INS a (0 1 1 50 0 0.5)) (EXE 0 1) (a 0 1 440 8000) (STP) (FIM)\n";

Patch patch_in(const std::string& link) {
  const auto piece = open_text(link);
  REQUIRE(piece);
  return piece->patch;
}

std::string other_link() {
  return *link_of({.patch = {.name = "Other", .sources = {Source{}}, .streams = {Stream{}}}});
}

}  // namespace

TEST_CASE("the address bar follows edits, and Back finds the last piece as it was left") {
  StudioRig rig;
  const std::vector<std::string>& history = rig.platform.history;
  REQUIRE(rig.studio.document().set("tempo", 90));
  rig.run(1);
  REQUIRE(history.size() == 1);
  CHECK(patch_in(history[0]).tempo == 90);

  for (const double tempo : {91.0, 92.0}) {
    REQUIRE(rig.studio.document().set("tempo", tempo));
    rig.step();
  }
  rig.studio.pieces().roll_dice();
  rig.step();
  REQUIRE(history.size() == 2);
  CHECK(rig.studio.patch() == generate(rig.studio.patch().seed));
  CHECK(patch_in(history[1]) == rig.studio.patch());

  rig.platform.history.pop_back();
  rig.studio.sharing().navigate(history[0]);
  rig.run(1);
  CHECK(rig.studio.patch().tempo == 92);
  CHECK(history.size() == 1);
}

TEST_CASE("Share copies the whole link and says so") {
  StudioRig rig;
  rig.studio.sharing().share();
  CHECK(rig.platform.clipboard.starts_with("https://example.org/quern/#"));
  CHECK(patch_in(rig.platform.clipboard) == rig.studio.patch());
  CHECK(rig.platform.announced == std::vector<std::string>{"Link copied."});
}

TEST_CASE("broken input is refused by name, and the piece plays on") {
  StudioRig rig;
  rig.studio.transport().play();
  rig.settle();
  const std::string link = other_link();
  CHECK_FALSE(rig.studio.pieces().open(link.substr(0, link.size() - 3)));
  const std::pair<const char*, std::string> files[] = {
      {"empty.wav", ""},
      {"header.wav", sine_wav(440).substr(0, 20)},
      {"picture.png", std::string("\x89PNG\r\n\x1a\n\0\0\0\0\1\2\3", 15)},
      {"letter.txt", "Dear friend"},
      {"typo.json", R"({"quern": 1, "sorces": []})"},
      {"cut.quern", "PK\3\4"}};
  for (const auto& [name, bytes] : files) {
    rig.drop(name, bytes);
    CHECK(rig.message(std::string(name) + ": ") != 0);
  }
  CHECK_FALSE(rig.studio.document().can_undo());
  CHECK(rms(rig.listen(0.2)) > 0.05);
}

TEST_CASE("a dropped sound is granulated at once, and is there after a restart") {
  StudioRig rig;
  rig.drop("voix é.mp3", sine_wav(1000));
  REQUIRE(rig.studio.patch().sources.size() == 1);
  CHECK(rig.studio.patch().sources[0].hash == content_hash(sine_wav(1000)));
  rig.run(0.3);
  CHECK(std::abs(frequency_near(rig.listen(0.5), 1000, 500, 48000) - 1000) < 20);
  rig.studio.autosave().flush();

  StudioRig next("", rig.platform.stored);
  CHECK(next.studio.patch() == rig.studio.patch());
  CHECK(next.studio.sounds().at(0).state == SoundState::ready);
  CHECK(next.platform.fetched.empty());
}

TEST_CASE("sounds that are dropped together become one piece") {
  StudioRig rig;
  rig.studio.files().open({{"a.wav", Blob::of(sine_wav(300))}, {"b.wav", Blob::of(sine_wav(400))}});
  rig.settle();
  REQUIRE(rig.studio.patch().sources.size() == 2);
  CHECK(rig.studio.patch().streams[0].lanes[LaneId::source]->steps[0].draw->range == Range{0, 1});
}

TEST_CASE("a patch takes sounds up to 2^28 samples, and refuses one more") {
  StudioRig rig;
  rig.platform.frames_of_each_sound = 1 << 27;
  const SoundUse add{.kind = SoundUse::Kind::add};
  rig.drop("a.wav", sine_wav(100), add);
  rig.drop("b.wav", sine_wav(200), add);
  rig.drop("a again.wav", sine_wav(100), add);
  const Patch full = rig.studio.patch();
  CHECK(full.sources.size() == 4);
  CHECK(rig.message("2^28") == 0);

  rig.platform.frames_of_each_sound = 1;
  rig.drop("c.wav", sine_wav(300), add);
  CHECK(rig.message("at most 2^28 samples") != 0);
  CHECK(rig.studio.patch() == full);
}

TEST_CASE("stored sounds past 2^28 samples stay silent, and can be removed one by one") {
  StudioRig rig;
  rig.platform.frames_of_each_sound = 1 << 27;
  Patch patch{.streams = {Stream{}}};
  for (const int hz : {100, 200, 300, 400}) {
    const std::string hash = content_hash(sine_wav(hz));
    rig.platform.stored["sounds/" + hash] = sine_wav(hz);
    patch.sources.push_back({.kind = SourceKind::file, .name = std::to_string(hz), .hash = hash});
  }
  REQUIRE(rig.studio.document().replace("Open", {patch}));
  rig.settle();
  CHECK(rig.studio.sounds().at(1).state == SoundState::ready);
  CHECK(rig.studio.sounds().feeds()[2] == nullptr);
  CHECK(rig.message("400: A patch's sounds hold at most") != 0);

  for (int removed = 0; removed < 2; ++removed) {
    REQUIRE(rig.studio.document().try_edit("Remove", [](Patch& p) { return remove_source(p, 0); }));
    rig.settle();
  }
  CHECK(rig.studio.sounds().at(0).state == SoundState::ready);
  CHECK(rig.studio.sounds().at(1).state == SoundState::ready);
}

TEST_CASE("a missing sound has a stand-in until its file is dropped, under any name") {
  StudioRig author;
  author.drop("voice.wav", sine_wav(1000));
  StudioRig rig(*author.studio.sharing().link());
  CHECK(rig.studio.sounds().at(0).state == SoundState::missing);
  CHECK(rig.message("stands in") != 0);
  rig.studio.transport().play();
  rig.settle();
  CHECK(rms(rig.listen(0.5)) > 1e-4);

  rig.drop("renamed.wav", sine_wav(1000));
  CHECK(rig.studio.sounds().at(0).state == SoundState::ready);
  CHECK(rig.studio.patch() == author.studio.patch());
  CHECK(rig.message("stands in") == 0);
}

TEST_CASE("a patch that is dropped with its sound finds it by name") {
  StudioRig rig;
  const std::string patch =
      R"({"quern": 1, "tempo": 77, "sources": [{"file": "takes\\one.wav"}], "streams": [{}]})";
  rig.studio.files().open({{"one.wav", Blob::of(sine_wav(300))}, {"piece.json", Blob::of(patch)}});
  rig.settle();
  CHECK(rig.studio.patch().tempo == 77);
  CHECK(rig.studio.sounds().at(0).state == SoundState::ready);
}

TEST_CASE("a project carries its sounds, and a chart, to another machine") {
  StudioRig author;
  author.drop("voice.wav", sine_wav(1000));
  author.studio.files().save_project();
  author.settle();
  StudioRig rig;
  rig.drop("x", author.platform.saved_files["voice.quern"]);
  CHECK(rig.studio.patch() == author.studio.patch());
  CHECK(rig.studio.sounds().at(0).state == SoundState::ready);
  CHECK(rig.message("stands in") == 0);

  author.drop("score.txt", chart);
  author.platform.saved_files.clear();
  author.studio.files().save_project();
  author.settle();
  REQUIRE(author.platform.saved_files.size() == 1);
  rig.drop("y", author.platform.saved_files.begin()->second);
  REQUIRE(rig.studio.document().score() != nullptr);
  CHECK(rig.studio.document().chart_text() == chart);
}

TEST_CASE("an exported file offers to restore its patch") {
  StudioRig author;
  author.studio.exporter().start({.seconds = 0.1});
  author.settle();
  StudioRig rig(other_link());
  rig.drop("Sine.wav", author.platform.saved_files["Sine.wav"]);
  CHECK(rig.studio.patch().sources[0].kind == SourceKind::file);
  rig.studio.messages().act(rig.message("made in Quern"));
  CHECK(rig.studio.patch() == author.studio.patch());
}

TEST_CASE("a grain list plays, and a scale tunes the selected lane") {
  StudioRig rig;
  rig.studio.files().aim_scales_at(0, LaneId::frequency);
  rig.drop("fifths.scl", "! fifths\nFifths\n2\n3/2\n2/1\n");
  REQUIRE(rig.studio.patch().streams[0].lanes[LaneId::frequency]);
  CHECK(rig.studio.patch().streams[0].lanes[LaneId::frequency]->tuning->cents.size() == 2);

  rig.studio.exporter().start_grain_list(1);
  rig.settle();
  rig.drop("list.csv", rig.platform.saved_files["Sine.csv"]);
  REQUIRE(rig.studio.document().score() != nullptr);
  CHECK(rig.studio.document().score()->grains == 20);
  rig.studio.messages().act(rig.message("sine grains"));
  rig.settle();
  CHECK(rig.studio.patch().name == "Sine");
}

TEST_CASE("opening a link keeps unsaved work as a draft") {
  StudioRig first;
  REQUIRE(first.studio.document().set("tempo", 77));
  first.run(2);
  CHECK(first.studio.autosave().settled());

  StudioRig second(other_link(), first.platform.stored);
  CHECK(second.studio.patch().name == "Other");
  CHECK(second.message("safe on the shelf") != 0);
  REQUIRE(second.studio.document().set("tempo", 55));
  second.step();
  second.studio.pieces().roll_dice();
  second.run(2);

  StudioRig third(sine_patch, second.platform.stored);
  const auto entries = third.studio.shelf().entries();
  REQUIRE(entries.size() == 2);
  std::vector<double> tempos;
  for (const Shelf::Entry& entry : entries) {
    third.studio.shelf().open(entry.key);
    tempos.push_back(third.studio.patch().tempo);
  }
  std::sort(tempos.begin(), tempos.end());
  CHECK(tempos == std::vector<double>{55, 77});
}

TEST_CASE("a reload goes on with the same draft, half-typed chart and all") {
  StudioRig first;
  REQUIRE(first.studio.document().edit_chart("(VAL 0", std::nullopt));
  first.run(2);
  StudioRig second(first.platform.history.back(), first.platform.stored);
  CHECK(second.studio.document().chart_text() == "(VAL 0");
  REQUIRE(second.studio.document().set("tempo", 77));
  second.run(2);
  CHECK(second.studio.shelf().entries().size() == 1);
  CHECK(second.studio.messages().list().empty());
}

TEST_CASE("two windows on the same work do not overwrite each other's draft") {
  StudioRig first;
  REQUIRE(first.studio.document().set("tempo", 77));
  first.run(2);
  StudioRig second("", first.platform.stored);
  first.platform.stored = second.platform.stored;
  REQUIRE(first.studio.document().set("tempo", 88));
  first.run(2);
  second.platform.stored = first.platform.stored;
  REQUIRE(second.studio.document().set("tempo", 99));
  second.run(2);

  StudioRig third(other_link(), second.platform.stored);
  std::set<double> tempos;
  for (const Shelf::Entry& entry : third.studio.shelf().entries()) {
    tempos.insert(patch_in(entry.work.piece).tempo);
  }
  CHECK(tempos == std::set<double>{88, 99});
}

TEST_CASE("going back to work that a link set aside goes on with its draft") {
  StudioRig first;
  REQUIRE(first.studio.document().set("tempo", 77));
  first.run(2);
  StudioRig second(other_link(), first.platform.stored);
  second.studio.messages().act(second.message("safe on the shelf"));
  second.run(2);
  CHECK(second.studio.patch().tempo == 77);
  CHECK(second.studio.shelf().entries().size() == 1);
}

TEST_CASE("the first edit of a grain list brings a warning that it is not saved") {
  StudioRig rig;
  rig.drop("list.csv", "time,frequency\n0,440\n");
  rig.run(2);
  CHECK(rig.message("holds no grain list") == 0);
  for (const bool first : {true, false}) {
    REQUIRE(rig.studio.document().set("master/gain", first ? -3 : -6));
    rig.run(2);
    CHECK((rig.message("holds no grain list") != 0) == first);
    rig.studio.messages().dismiss(rig.message("holds no grain list"));
  }
}

TEST_CASE("a change that a chart's text cannot hold brings a warning") {
  StudioRig rig;
  rig.drop("a.somg",
           "(VAL 0 1 8000) (INS a (0 1 1 20 0 0)) (EXE 0 1) (a 0 1 440 9000) (STP) (FIM)");
  rig.run(2);
  REQUIRE(rig.studio.document().score() != nullptr);
  CHECK(rig.message("keeps only its text") == 0);
  REQUIRE(rig.studio.document().set("master/gain", -3));
  rig.run(2);
  CHECK(rig.message("keeps only its text") != 0);
}

TEST_CASE("a grain list whose title quotes a link opens as the list") {
  StudioRig rig;
  rig.drop("list.csv", "From https://example.org/" + other_link() + "\ntime,frequency\n0,440\n");
  rig.run(2);
  CHECK(rig.studio.document().score() != nullptr);
}

TEST_CASE("a title in another script does not make a grain list a patch") {
  StudioRig rig;
  rig.drop("list.csv", "Зёрна {черновик}\ntime,frequency\n0,440\n");
  rig.run(2);
  CHECK(rig.studio.document().score() != nullptr);
}

TEST_CASE("the shelf keeps pieces by name, and a removal can be taken back") {
  StudioRig rig;
  rig.studio.shelf().save("Mine\n2");
  rig.settle();
  StudioRig next(other_link(), rig.platform.stored);
  Shelf& shelf = next.studio.shelf();
  REQUIRE(shelf.entries().size() == 1);
  const Shelf::Entry entry = shelf.entries()[0];
  CHECK(entry.work.name == "Mine\n2");
  shelf.remove(entry.key);
  CHECK_FALSE(next.platform.stored.contains(entry.key));
  next.studio.messages().act(next.message("Removed"));
  shelf.open(entry.key);
  CHECK(next.studio.patch() == rig.studio.patch());
}

TEST_CASE("damaged or newer saved work is not taken for a piece") {
  const std::string whole = write_saved_work({.name = "a", .piece = "seed:1"});
  CHECK(read_saved_work(whole + "later 1\nx\n")->piece == "seed:1");
  for (std::size_t size = 0; size < whole.size(); ++size) {
    CHECK_FALSE(read_saved_work(whole.substr(0, size)));
  }
  CHECK(read_saved_work("quern-work 2\n").error().message.find("newer") != std::string::npos);
}

TEST_CASE("full storage warns, the sound still plays, and unused sounds can go") {
  StudioRig rig;
  rig.drop("old.wav", sine_wav(200), {.kind = SoundUse::Kind::add});
  rig.studio.document().undo();
  rig.platform.storage_full = true;
  rig.drop("new.wav", sine_wav(300));
  rig.run(2);
  CHECK(rig.studio.sounds().at(0).state == SoundState::ready);
  CHECK(rig.message("gone next time") != 0);
  REQUIRE(rig.platform.stored.contains("sounds/" + content_hash(sine_wav(200))));
  rig.studio.messages().act(rig.message("not being saved"));
  rig.settle();
  CHECK_FALSE(rig.platform.stored.contains("sounds/" + content_hash(sine_wav(200))));
}

}  // namespace quern::test
