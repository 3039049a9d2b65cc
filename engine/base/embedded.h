#pragma once

#include <span>
#include <string_view>

namespace quern {

/// A file that the build compiled in (see cmake/Embed.cmake).
struct EmbeddedFile {
  std::string_view name;  ///< Without its folder.
  std::string_view bytes;
};

/// The bytes of the file with this name before its extension. Empty where there is none.
inline std::string_view embedded_file(std::span<const EmbeddedFile> files, std::string_view stem) {
  for (const EmbeddedFile& file : files) {
    if (file.name.substr(0, file.name.rfind('.')) == stem) {
      return file.bytes;
    }
  }
  return {};
}

}  // namespace quern
