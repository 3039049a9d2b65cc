#pragma once

#include <optional>
#include <string>

namespace quern {

struct DesktopOptions {
  std::string input;  ///< A file, a link, `seed:N` or `preset:NAME`. Empty: the last piece.
  bool play = false;
  double seconds = 0;  ///< Quit after playing this long. 0: never.
  int outputs = 0;     ///< 0: as many as the device has.
  /// Set where the program has said all it has to, as after --help or a bad call.
  std::optional<int> exit_status;
};

DesktopOptions read_options(int count, const char* const* arguments);

}  // namespace quern
