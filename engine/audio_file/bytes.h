// Whole numbers in binary files.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace quern::binary {

enum class Order : std::uint8_t { little, big };

/// Like substr, but whatever lies past the end is left out.
inline std::string_view slice(std::string_view bytes, std::uint64_t at,
                              std::uint64_t count = UINT64_MAX) {
  bytes.remove_prefix(static_cast<std::size_t>(std::min<std::uint64_t>(at, bytes.size())));
  return bytes.substr(0, static_cast<std::size_t>(std::min<std::uint64_t>(count, bytes.size())));
}

/// The unsigned number in `width` bytes. Bytes past the end count as 0.
inline std::uint64_t number(std::string_view bytes, std::size_t at, std::size_t width,
                            Order order = Order::little) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < width; ++i) {
    const std::size_t place = at + (order == Order::big ? i : width - 1 - i);
    value = value << 8 | (place < bytes.size() ? static_cast<std::uint8_t>(bytes[place]) : 0U);
  }
  return value;
}

/// Appends the low `width` bytes of `value`, lowest first. Past the eighth they are 0.
inline void append(std::string& bytes, std::uint64_t value, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) {
    bytes.push_back(static_cast<char>(value));
    value >>= 8;
  }
}

}  // namespace quern::binary
