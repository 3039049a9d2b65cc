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
