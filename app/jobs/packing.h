// Puts a job's small arguments and results into one blob. Both ends are the same build, so plain
// structs travel as they lie in memory.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "app/jobs/blob.h"

namespace quern {

class Packer {
 public:
  template <typename T>
  Packer& value(const T& plain) {
    static_assert(std::is_trivially_copyable_v<T>);
    bytes_.append(reinterpret_cast<const char*>(&plain), sizeof(T));
    return *this;
  }
  template <typename T>
  Packer& items(const std::vector<T>& plain) {
    static_assert(std::is_trivially_copyable_v<T>);
    return text({reinterpret_cast<const char*>(plain.data()), plain.size() * sizeof(T)});
  }
  Packer& text(std::string_view text);
  Packer& texts(const std::vector<std::string>& texts);

  Blob finish() { return Blob::of(std::move(bytes_)); }

 private:
  std::string bytes_;
};

/// Reads in the order of packing. Past the end it gives zeros and empty things.
class Unpacker {
 public:
  explicit Unpacker(const Blob& blob) : bytes_(blob.text()) {}

  template <typename T>
  T value() {
    T plain{};
    if (const std::string_view from = take(sizeof(T)); !from.empty()) {
      std::memcpy(static_cast<void*>(&plain), from.data(), sizeof(T));
    }
    return plain;
  }
  template <typename T>
  std::vector<T> items() {
    const std::string_view from = take(value<std::uint32_t>());
    std::vector<T> plain(from.size() / sizeof(T));
    if (!plain.empty()) {
      std::memcpy(static_cast<void*>(plain.data()), from.data(), plain.size() * sizeof(T));
    }
    return plain;
  }
  std::string text();
  std::vector<std::string> texts();

 private:
  std::string_view take(std::size_t size);

  std::string bytes_;
  std::size_t next_ = 0;
};

}  // namespace quern
