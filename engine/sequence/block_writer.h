#pragma once

#include <cstddef>
#include <cstring>
#include <vector>

#include "engine/patch/lane.h"
#include "engine/sequence/image.h"

namespace quern::image {

/// Builds one block of an image: room for its head, then lists.
class BlockWriter {
 public:
  explicit BlockWriter(std::size_t head_bytes) : bytes_(head_bytes) {}

  template <typename T>
  List<T> add(const std::vector<T>& items) {
    if (items.empty()) {
      return {};
    }
    const std::size_t offset = bytes_.size();
    bytes_.resize(offset + items.size() * sizeof(T));
    std::memcpy(&bytes_[offset], items.data(), items.size() * sizeof(T));
    return {static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(items.size())};
  }

  template <typename T>
  void set_head(const T& head) {
    std::memcpy(bytes_.data(), &head, sizeof head);
  }

  [[nodiscard]] std::vector<std::byte>& bytes() { return bytes_; }

 private:
  std::vector<std::byte> bytes_;
};

/// Compiles a draw, and adds its curves and keyframes to the block.
Step write_draw(BlockWriter& block, const Draw& draw);

}  // namespace quern::image
