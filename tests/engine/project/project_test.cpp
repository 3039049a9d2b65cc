#include "engine/project/project.h"

#include <catch2/catch_test_macros.hpp>

#include "engine/base/hash.h"
#include "engine/dsp/random.h"
#include "engine/project/zip_archive.h"

namespace quern {
namespace {

Project two_sounds() {
  Project project;
  for (const auto& [name, bytes] :
       {std::pair("day/voix é.wav", "one"), {"night/voix é.wav", "two"}}) {
    project.sounds.push_back({content_hash(bytes), name, bytes});
    project.patch.sources.push_back({SourceKind::file, name, content_hash(bytes)});
  }
  project.patch.streams.emplace_back();
  project.chart = "; unfinished\n(VAL 0";
  return project;
}

std::string patch_of(const std::string& file) {
  return R"({"quern": 1, "sources": [{"file": ")" + file + R"("}], "streams": [{}]})";
}

Result<Project> unpack(const std::vector<ZipItem>& items) {
  Warnings warnings;
  return unpack_project(*write_zip(items), warnings);
}

bool refused(const Result<Project>& project, const char* cause) {
  return !project && project.error().message.find(cause) != std::string::npos;
}

TEST_CASE("A project comes back with its patch, its sounds and its chart") {
  for (const bool chart_plays : {false, true}) {
    Project project = two_sounds();
    project.chart_plays = chart_plays;
    Warnings warnings;
    const auto back = unpack_project(*pack_project(project), warnings);
    REQUIRE(back);
    CHECK(back->patch == project.patch);
    CHECK(back->chart == project.chart);
    CHECK(back->chart_plays == chart_plays);
    REQUIRE(back->sounds.size() == 2);
    CHECK(back->sounds[0].bytes == "one");
    CHECK(back->sounds[1].bytes == "two");
    CHECK(*pack_project(*back) == *pack_project(project));
  }
}

TEST_CASE("A folder zipped by hand is a project") {
  const auto project = unpack({{"__MACOSX/song/._song.json", "junk"},
                               {"song/song.json", patch_of("takes\\\\a.wav")},
                               {"song\\takes\\a.wav", "abc"}});
  REQUIRE(project);
  REQUIRE(project->sounds.size() == 1);
  // The start of the published SHA-256 of "abc".
  CHECK(project->patch.sources[0].hash == "ba7816bf8f01cfea");
}

TEST_CASE("A zipped folder finds a sound by each path that the folder itself would") {
  for (const auto& [path, entry] : {std::pair("../takes/a.wav", "song/takes/a.wav"),
                                    {"./x/..//a.wav", "song/patches/a.wav"},
                                    {"/home/someone/a.wav", "song/patches/a.wav"},
                                    {"C:/Music/a.wav", "song/patches/a.wav"}}) {
    INFO(path);
    CHECK(unpack({{"song/patches/p.json", patch_of(path)}, {entry, "abc"}})->sounds.size() == 1);
  }
  CHECK(unpack({{"p.json", patch_of("../a.wav")}, {"a.wav", "abc"}})->sounds.empty());
}

TEST_CASE("A project that was zipped again passes over hidden files, and warns of a new sound") {
  const std::string patch = patch_of(R"(a.wav", "hash": "0123456789abcdef)");
  const std::vector<ZipItem> items{{"patch.json", patch},
                                   {"sounds/0123456789abcdef/.DS_Store", "junk"},
                                   {"sounds/0123456789abcdef/a.wav", "abc"}};
  Warnings warnings;
  const auto project = unpack_project(*write_zip(items), warnings);
  REQUIRE(project);
  REQUIRE(project->sounds.size() == 1);
  CHECK(project->sounds[0].bytes == "abc");
  REQUIRE(warnings.size() == 1);
  CHECK(warnings[0].find("has changed") != std::string::npos);
}

TEST_CASE("No name leads into or out of a project by a path") {
  for (const char* name : {"../a.wav", "/tmp/a.wav", "x/../../a.wav", "..\\a.wav", "C:\\a.wav"}) {
    CHECK(refused(unpack({{"patch.json", patch_of("a.wav")}, {name, "abc"}}), "outside"));
  }
  CHECK(project_sound_path("12ab", "../../a?.wav") == "sounds/12ab/a_.wav");
  CHECK(project_sound_path("12ab", "x/..") == "sounds/12ab/__");
}

TEST_CASE("A project that cannot be opened says why") {
  CHECK(refused(unpack({{"notes.txt", "hello"}}), "no patch.json"));
  CHECK(refused(unpack({{"patch.json", R"({"quern": 2})"}}), "newer"));
  CHECK(refused(unpack(std::vector<ZipItem>(4097, {"a", ""})), "too many entries"));

  Warnings warnings;
  const std::string whole = *pack_project(two_sounds());
  CHECK(refused(unpack_project(whole.substr(0, whole.size() - 30), warnings), "cut off"));
  std::string changed = whole;
  changed[changed.find("two")] = 'T';
  CHECK(refused(unpack_project(changed, warnings), "checksum"));
  std::string bomb = whole;
  bomb[bomb.find("PK\1\2") + 27] = 0x30;  // The top byte of the first entry's inflated size.
  CHECK(refused(unpack_project(bomb, warnings), "too large once inflated"));
}

TEST_CASE("Damage to a project never changes its patch unnoticed") {
  const std::string whole = *pack_project(two_sounds());
  Random random(3);
  int changed = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::string bytes = whole;
    bytes[static_cast<std::size_t>(random.below(static_cast<int>(bytes.size())))] =
        static_cast<char>(random.bits());
    Warnings warnings;
    const auto project = unpack_project(bytes, warnings);
    changed += project && project->patch != two_sounds().patch ? 1 : 0;
  }
  CHECK(changed == 0);
}

}  // namespace
}  // namespace quern
