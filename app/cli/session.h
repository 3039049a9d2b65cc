// What one run of a command reads, writes and has to warn of.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/project/disk.h"
#include "engine/project/load.h"

namespace quern::cli {

class Session {
 public:
  Loader loader;
  Warnings warnings;

  /// Refuses a file that has been read, so call it after all reading.
  [[nodiscard]] Result<std::unique_ptr<OutputFile>> create(const std::string& path) const;
  [[nodiscard]] Status write(const std::string& path, std::string_view bytes) const;

  /// For a command that has succeeded. One that fails prints its error alone.
  void print_warnings();
};

}  // namespace quern::cli
