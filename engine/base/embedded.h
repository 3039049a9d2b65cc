#pragma once

#include <span>
#include <string_view>

namespace quern {

/// A file that the build compiled in (see cmake/Embed.cmake).
struct EmbeddedFile {
  std::string_view name;  ///< Without its folder.
  std::string_view bytes;
};

}  // namespace quern
