#include "engine/player/arena.h"

#include <sys/mman.h>

namespace quern {

ReservedArena::ReservedArena(std::uint64_t bytes) {
  for (auto size = static_cast<std::size_t>(bytes); size > 0 && memory_.empty(); size /= 2) {
    void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start != MAP_FAILED) {
      memory_ = {static_cast<std::byte*>(start), size};
    }
  }
}

ReservedArena::~ReservedArena() {
  if (!memory_.empty()) {
    munmap(memory_.data(), memory_.size());
  }
}

}  // namespace quern
