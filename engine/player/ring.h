#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <span>
#include <vector>

namespace quern {

/// A wait-free queue of bytes from one thread to one other.
class Ring {
 public:
  /// `capacity` is a power of two.
  explicit Ring(std::size_t capacity) : bytes_(capacity) {}

  /// Either thread. The reader can count on at least `waiting`, and the writer on at least `room`.
  [[nodiscard]] std::size_t waiting() const {
    return written_.load(std::memory_order_acquire) - read_.load(std::memory_order_acquire);
  }
  [[nodiscard]] std::size_t room() const { return bytes_.size() - waiting(); }

  /// The writer. Takes as many of the bytes as fit, and returns how many.
  std::size_t write(std::span<const std::byte> source) {
    const std::size_t count = std::min(source.size(), room());
    const std::size_t written = written_.load(std::memory_order_relaxed);
    const std::size_t start = written & (bytes_.size() - 1);
    const std::size_t first = std::min(count, bytes_.size() - start);
    std::copy_n(source.data(), first, bytes_.data() + start);
    std::copy_n(source.data() + first, count - first, bytes_.data());
    written_.store(written + count, std::memory_order_release);
    return count;
  }

  /// The reader. Fills the start of `target` without taking the bytes, and returns how many.
  [[nodiscard]] std::size_t peek(std::span<std::byte> target) const {
    const std::size_t count = std::min(target.size(), waiting());
    const std::size_t start = read_.load(std::memory_order_relaxed) & (bytes_.size() - 1);
    const std::size_t first = std::min(count, bytes_.size() - start);
    std::copy_n(bytes_.data() + start, first, target.data());
    std::copy_n(bytes_.data(), count - first, target.data() + first);
    return count;
  }

  /// The reader. Drops up to `count` bytes, and returns how many.
  std::size_t skip(std::size_t count) {
    count = std::min(count, waiting());
    read_.store(read_.load(std::memory_order_relaxed) + count, std::memory_order_release);
    return count;
  }

  /// The reader.
  std::size_t read(std::span<std::byte> target) { return skip(peek(target)); }

 private:
  std::vector<std::byte> bytes_;
  // Both count for ever and wrap round.
  std::atomic<std::size_t> written_{0};
  std::atomic<std::size_t> read_{0};
};

}  // namespace quern
