#include "tests/support/paths.h"

#include <array>
#include <cstdio>
#include <cstdlib>

namespace quern::test {

std::string source_path(const std::string& relative) { return QUERN_SOURCE_DIR "/" + relative; }

std::string factory_sound_path(const std::string& name) {
  return QUERN_SOUNDS_DIR "/" + name + ".flac";
}

std::string file_bytes(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) {
    std::perror(path.c_str());
    std::abort();
  }
  std::string bytes;
  std::array<char, 65536> piece{};
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file)) {
    bytes.append(piece.data(), count);
  }
  std::fclose(file);
  return bytes;
}

}  // namespace quern::test
