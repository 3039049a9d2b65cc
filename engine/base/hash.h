#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace quern {

/// SHA-256 as 64 lower-case hex digits.
std::string sha256_hex(std::span<const std::uint8_t> bytes);
std::string sha256_hex(std::string_view bytes);

inline constexpr std::size_t content_hash_digits = 16;

/// What names a user's sound in patches and links: the start of the SHA-256 of its file.
std::string content_hash(std::span<const std::uint8_t> bytes);
std::string content_hash(std::string_view bytes);

}  // namespace quern
