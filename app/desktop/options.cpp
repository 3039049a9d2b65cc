#include "app/desktop/options.h"

#include <CLI/CLI.hpp>
#include <cstdio>

namespace quern {

DesktopOptions read_options(int count, const char* const* arguments) {
  constexpr int bad_call = 2;
  DesktopOptions options;
  CLI::App app("Quern, a granular-synthesis workstation", "quern-desktop");
  app.set_version_flag("--version", "quern-desktop " QUERN_VERSION);
  app.add_option("INPUT", options.input, "A file, a link, seed:N or preset:NAME");
  app.add_flag("--play", options.play, "Play at once");
  app.add_option("--seconds", options.seconds, "Play at once, and quit after this long")
      ->check(CLI::PositiveNumber);
  app.add_option("--outputs", options.outputs, "Open this many channels of the audio device")
      ->check(CLI::Range(1, 8));
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    options.exit_status = app.exit(request);
  } catch (const CLI::ParseError& error) {
    std::fprintf(stderr, "quern-desktop: %s\n", error.what());
    options.exit_status = bad_call;
  }
  options.play |= options.seconds > 0;
  return options;
}

}  // namespace quern
