#pragma once

#include <cstddef>
#include <string>

#include "engine/base/file_view.h"

namespace quern {

/// SHA-256 as 64 lower-case hex digits.
std::string sha256_hex(const FileView& file);

inline constexpr std::size_t content_hash_digits = 16;

/// What names a user's sound in patches and links: the start of the SHA-256 of its file.
std::string content_hash(const FileView& file);

}  // namespace quern
