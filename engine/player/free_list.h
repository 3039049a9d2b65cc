#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/player/protocol.h"

namespace quern {

/// The client's map of the free stretches of the engine's arena. First fit, so the arena grows only
/// when nothing lower will do.
class FreeList {
 public:
  /// The block may be a little larger than asked.
  std::optional<protocol::Block> allocate(std::uint64_t size);
  void release(protocol::Block block);
  /// Gives out nothing past this size any more.
  void limit_to(std::uint64_t bytes);
  [[nodiscard]] bool within_limit(protocol::Block block) const {
    return block.offset + block.size <= limit_;
  }

 private:
  std::uint64_t limit_ = std::uint64_t{1} << 40;
  std::vector<protocol::Block> free_{{0, limit_}};  ///< In order, and never touching.
};

}  // namespace quern
