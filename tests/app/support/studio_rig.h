#pragma once

#include <map>
#include <string>
#include <string_view>

#include "app/studio/studio.h"
#include "tests/app/support/fake_platform.h"

namespace quern::test {

/// Sine grains at 440 Hz, which need no sound to be loaded.
inline constexpr const char* sine_patch = R"({"quern": 1, "name": "Sine",
  "sources": [{"wave": "sine"}], "streams": [{"lanes": {"gain": -12}}]})";

/// A studio that has started on a fake platform.
struct StudioRig {
  /// `stored` is what an earlier run left in storage.
  explicit StudioRig(const std::string& text = sine_patch,
                     std::map<std::string, std::string> stored = {});

  /// One turn of the platform and the studio.
  void step();
  void run(double seconds);
  /// Until no job, file, sound or start is under way.
  void settle();
  /// Drops a file and settles.
  void drop(const std::string& name, std::string bytes, SoundUse use = {});
  /// The id of the newest message that holds these words. 0: there is none.
  int message(std::string_view words);
  /// The left speaker over the next `seconds`.
  std::vector<float> listen(double seconds);

  FakePlatform platform;
  Studio studio{platform};
};

/// A mono float WAV file of a sine.
std::string sine_wav(double hz, double seconds = 0.25);

}  // namespace quern::test
