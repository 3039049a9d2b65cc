#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "engine/base/file_view.h"

namespace quern {

class Sha256 {
 public:
  Sha256();

  void add(std::string_view bytes);
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Of the bytes so far, as 64 lower-case digits.
  [[nodiscard]] std::string hex() const;

 private:
  std::array<std::uint32_t, 8> state_;
  std::string unfinished_block_;
  std::uint64_t size_ = 0;
};

std::string sha256_hex(std::string_view bytes);

inline constexpr std::size_t content_hash_digits = 16;

/// What names a user's sound in patches and links: the start of the SHA-256 of its file.
std::string content_hash(std::string_view bytes);

/// Hashes a file as somebody else reads it, so that it is fetched only once if they go in order.
class HashedFile {
 public:
  explicit HashedFile(FileView file) : file_(std::move(file)) {}

  /// It must not outlive this object.
  FileView view();
  /// Reads whatever has not been hashed yet.
  std::string content_hash();

 private:
  FileView file_;
  Sha256 hash_;
};

}  // namespace quern
