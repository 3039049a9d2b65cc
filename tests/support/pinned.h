#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

#include "tests/support/paths.h"

namespace quern::test {

/// The text of a generated file in the checkout. With QUERN_REGENERATE set in the environment, the
/// file is first replaced by `current`.
inline std::string pinned_text(const std::string& relative, const std::string& current) {
  const std::string path = source_path(relative);
  if (std::getenv("QUERN_REGENERATE") != nullptr) {
    if (std::FILE* file = std::fopen(path.c_str(), "wb")) {
      std::fwrite(current.data(), 1, current.size(), file);
      std::fclose(file);
    }
  }
  return file_bytes(path);
}

}  // namespace quern::test
