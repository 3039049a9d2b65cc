#include <catch2/catch_test_macros.hpp>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <thread>

#include "app/desktop/desktop_platform.h"
#include "engine/player/client.h"
#include "engine/project/disk.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

namespace fs = std::filesystem;

/// A platform whose user has an empty home, no programs, and files for audio devices.
struct Desk {
  static std::string new_home() {
    std::string path = fs::temp_directory_path() / "quern-desk-XXXXXX";
    REQUIRE(mkdtemp(path.data()) != nullptr);
    for (const char* name : {"HOME", "XDG_DATA_HOME", "PATH"}) {
      setenv(name, path.c_str(), 1);
    }
    setenv("SDL_AUDIODRIVER", "disk", 1);
    setenv("SDL_DISKAUDIOFILE", "/dev/null", 1);
    setenv("SDL_DISKAUDIOFILEIN", (path + "/input.raw").c_str(), 1);
    return path;
  }

  Desk() {
    platform.on_problem = [this](const std::string& text) { problems.push_back(text); };
  }
  ~Desk() { fs::remove_all(home); }

  /// The limit is only there so that a fault cannot hang the test.
  bool eventually(const std::function<bool()>& condition) {
    for (const double end = platform.now() + 120; !condition() && platform.now() < end;) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      platform.poll();
    }
    return condition();
  }

  /// What `ask` passes to the callback that it is given.
  template <typename T>
  T answer(const std::function<void(Callback<T>)>& ask) {
    std::optional<T> given;
    ask([&](T value) { given = std::move(value); });
    REQUIRE(eventually([&] { return given.has_value(); }));
    return *std::move(given);
  }

  Result<std::string> save(const std::string& name, const std::string& text) {
    return answer<Result<std::string>>([&](auto done) {
      platform.save_file(name, {Blob::of(text), Blob::of(std::string("!"))}, done);
    });
  }

  std::vector<NamedBlob> pick() {
    return answer<std::vector<NamedBlob>>([&](auto done) { platform.pick_files(done); });
  }

  void install_dialog(const std::string& script) const {
    REQUIRE(write_file(home + "/zenity", "#!/bin/sh\n" + script));
    fs::permissions(home + "/zenity", fs::perms::owner_all);
  }

  std::string home = new_home();
  DesktopPlatform platform{2};
  Warnings problems;
};

TEST_CASE_METHOD(Desk, "storage does what it is asked, in order") {
  Storage& storage = platform.storage();
  const auto read = [&](const std::string& key) {
    return answer<Result<std::string>>([&](auto done) { storage.read_text(key, done); });
  };
  for (int version = 0; version < 5; ++version) {
    storage.write("work/a", Blob::of(std::to_string(version)), [](const Status&) {});
  }
  storage.write("work/b", Blob::of(std::string("b")), [](const Status&) {});
  storage.remove("work/b");
  CHECK(*read("work/a") == "4");
  CHECK_FALSE(read("work/b"));
  CHECK_FALSE(read("../quern/work/a"));
  CHECK(answer<std::vector<std::string>>([&](auto done) { storage.list("work", done); }) ==
        std::vector<std::string>{"work/a"});
}

TEST_CASE_METHOD(Desk, "with no file chooser, saving never replaces a file") {
  CHECK(*save("take.wav", "one") == home + "/take.wav");
  CHECK(*save("take.wav", "two") == home + "/take (2).wav");
  CHECK(*read_file(home + "/take.wav") == "one!");
  CHECK(pick().empty());
  CHECK(problems.size() == 1);
}

TEST_CASE_METHOD(Desk, "a file chooser decides what is saved and opened") {
  install_dialog("echo \"$HOME/my é.txt\"");
  CHECK(*save("take.wav", "text") == home + "/my é.txt");

  install_dialog("echo \"$HOME/missing\"; echo \"$HOME/my é.txt\"");
  const std::vector<NamedBlob> files = pick();
  REQUIRE(files.size() == 1);
  CHECK(files[0].name == "my é.txt");
  CHECK(files[0].bytes.text() == "text!");
  CHECK(problems.size() == 1);

  install_dialog("exit 1");
  CHECK_FALSE(save("take.wav", "text"));
  CHECK(pick().empty());
}

TEST_CASE_METHOD(Desk, "the disk counts as busy from the question for a name to the saved file") {
  install_dialog("echo \"$HOME/take.wav\"");
  platform.save_file("take.wav", {Blob::of(std::string("sound"))}, [](const auto&) {});
  REQUIRE(eventually([&] { return !platform.disk_busy(); }));
  CHECK(fs::exists(home + "/take.wav"));
}

TEST_CASE_METHOD(Desk, "captured sound reaches the live source, and a missing input is refused") {
  AudioDevice& audio = platform.audio();
  const auto open_input = [&] {
    return answer<Status>([&](auto done) { audio.open_input("", done); });
  };
  REQUIRE(answer<Status>([&](auto done) { audio.start(done); }));
  Client client;
  client.connect(audio.state().rate);
  client.load(piece_of(R"({"quern": 1, "sources": [{"live": 1}], "streams": [{}]})"), Sources{});
  const auto engine_has = [&](const std::function<bool()>& condition) {
    return eventually([&] { return client.exchange(audio.connection()), condition(); });
  };
  REQUIRE(engine_has([&] { return !client.live_peaks().empty(); }));
  CHECK_FALSE(open_input());
  CHECK_FALSE(audio.state().input_open);

  const Blob samples = Blob::of(std::vector<float>(2 * 48000 * 20, 0.25F));
  REQUIRE(write_file(home + "/input.raw", samples.view()));
  REQUIRE(open_input());
  CHECK(audio.state().input_open);
  CHECK(engine_has([&] {
    return std::count(client.live_peaks().begin(), client.live_peaks().end(), 0.25F) > 0;
  }));
  audio.close_input();
  CHECK_FALSE(audio.state().input_open);
}

}  // namespace
}  // namespace quern::test
