// Replaces operator new, to keep large blocks for the next input. AddressSanitizer would map each
// afresh, and the page faults of one Engine take a hundred times as long as playing on it.
#pragma once

#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>

namespace quern::large_blocks {

struct Block {
  void* start = nullptr;
  std::size_t size = 0;
  bool taken = false;
};

inline std::array<Block, 64> kept;

inline void* take(std::size_t size, std::size_t alignment) {
  const auto allocate = [&] {
    void* start = nullptr;
    return posix_memalign(&start, alignment, size) == 0 ? start : nullptr;
  };
  if (size < (64 << 10)) {
    return allocate();
  }
  auto* block = std::find_if(kept.begin(), kept.end(), [&](const Block& other) {
    return other.start == nullptr || (other.size == size && !other.taken);
  });
  if (block == kept.end()) {
    return allocate();
  }
  *block = {block->start != nullptr ? block->start : allocate(), size, true};
  ASAN_UNPOISON_MEMORY_REGION(block->start, size);
  return block->start;
}

inline void give_back(void* start) {
  auto* block = std::find_if(kept.begin(), kept.end(),
                             [&](const Block& other) { return other.start == start; });
  if (block == kept.end()) {
    return std::free(start);
  }
  block->taken = false;
  ASAN_POISON_MEMORY_REGION(start, block->size);
}

}  // namespace quern::large_blocks

// NOLINTBEGIN(misc-definitions-in-headers): a replacement may not be inline.
void* operator new(std::size_t size) { return quern::large_blocks::take(size, 16); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return operator new(size); }
void* operator new[](std::size_t size, std::align_val_t alignment) {
  return quern::large_blocks::take(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* start) noexcept { quern::large_blocks::give_back(start); }
void operator delete[](void* start, std::align_val_t) noexcept {
  quern::large_blocks::give_back(start);
}
// NOLINTEND(misc-definitions-in-headers)
