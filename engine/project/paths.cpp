#include "engine/project/paths.h"

#include <algorithm>

namespace quern {

std::string folder_of(std::string_view path) {
  return std::string(path.substr(0, path.rfind('/') + 1));
}

std::string file_name_of(std::string_view path) {
  return std::string(path.substr(path.find_last_of("/\\") + 1));
}

std::string with_forward_slashes(std::string path) {
  std::replace(path.begin(), path.end(), '\\', '/');
  return path;
}

bool is_absolute(std::string_view path) { return path.starts_with('/') || path.find(":/") == 1; }

std::string normal_path(std::string_view path) {
  std::string normal;
  while (!path.empty()) {
    const std::string_view part = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), part.size() + 1));
    if (part == ".." && !normal.empty() && file_name_of(normal) != "..") {
      const std::size_t slash = normal.rfind('/');
      normal.resize(slash != std::string::npos ? slash : 0);
    } else if (!part.empty() && part != ".") {
      normal.append(normal.empty() ? "" : "/").append(part);
    }
  }
  return normal;
}

std::string portable_file_name(std::string name) {
  const bool only_dots = name.find_first_not_of('.') == std::string::npos;
  const auto forbidden = [&](char c) {
    return only_dots || static_cast<unsigned char>(c) < ' ' ||
           std::string_view("/\\:*?\"<>|").find(c) != std::string_view::npos;
  };
  std::replace_if(name.begin(), name.end(), forbidden, '_');
  return name.empty() ? "_" : name;
}

}  // namespace quern
