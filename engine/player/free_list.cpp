#include "engine/player/free_list.h"

#include <algorithm>

namespace quern {

using protocol::Block;

std::optional<Block> FreeList::allocate(std::uint64_t size) {
  size = (size + protocol::block_alignment - 1) & ~(protocol::block_alignment - 1);
  const auto gap = std::find_if(free_.begin(), free_.end(),
                                [&](const Block& block) { return block.size >= size; });
  if (gap == free_.end() || !within_limit({gap->offset, size})) {
    return std::nullopt;
  }
  const Block block{gap->offset, size};
  *gap = {gap->offset + size, gap->size - size};
  if (gap->size == 0) {
    free_.erase(gap);
  }
  return block;
}

void FreeList::release(Block block) {
  auto next = std::find_if(free_.begin(), free_.end(),
                           [&](const Block& gap) { return gap.offset > block.offset; });
  if (next != free_.end() && block.offset + block.size == next->offset) {
    block.size += next->size;
    next = free_.erase(next);
  }
  if (next != free_.begin() && next[-1].offset + next[-1].size == block.offset) {
    next[-1].size += block.size;
  } else {
    free_.insert(next, block);
  }
}

void FreeList::limit_to(std::uint64_t bytes) { limit_ = std::min(limit_, bytes); }

}  // namespace quern
