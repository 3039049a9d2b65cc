#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <vector>

#include "engine/project/disk.h"

namespace quern {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const {
    if (file != stdin) {
      std::fclose(file);
    }
  }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

}  // namespace

Result<std::string> read_file(const std::string& path, std::uint64_t most_bytes) {
  const auto failure = [&] { return Error{path + ": cannot be read: " + std::strerror(errno)}; };
  const Error too_large{path + ": the file is too large: the limit is " +
                        std::to_string(most_bytes >> 20) + " MiB"};
  const File file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) {
    return failure();
  }
  std::string bytes;
  if (S_ISREG(status.st_mode)) {
    if (static_cast<std::uint64_t>(status.st_size) > most_bytes) {
      return too_large;
    }
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::vector<char> piece(std::size_t{1} << 16);
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file.get())) {
    if (bytes.size() + count > most_bytes) {
      return too_large;
    }
    bytes.append(piece.data(), count);
  }
  if (std::ferror(file.get()) != 0) {
    return failure();
  }
  return bytes;
}

std::string read_file_start(const std::string& path) {
  constexpr std::size_t count = std::size_t{1} << 20;
  const File file(is_regular_file(path) ? std::fopen(path.c_str(), "rb") : nullptr);
  std::string bytes(count, '\0');
  return file && std::fread(bytes.data(), 1, count, file.get()) == count ? bytes : std::string();
}

bool is_regular_file(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

bool same_file(const std::string& a, const std::string& b) {
  struct stat first {};
  struct stat second {};
  return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace quern
