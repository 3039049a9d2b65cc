#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/grain/source.h"

namespace quern {

/// Shared and never changed, so the same pointer means the same sound and is sent only once.
using SharedSource = std::shared_ptr<const PreparedSource>;

/// The recordings of a piece, at the indices of its sources. The player makes waves and live
/// buffers itself, so their entries are null. A recording that is null or past the end is silent.
using Sources = std::vector<SharedSource>;

inline SharedSource share(PreparedSource source) {
  return std::make_shared<const PreparedSource>(std::move(source));
}

/// A recording whose block is kept somewhere else, such as outside the page's wasm heap.
struct SourceFeed {
  SourceShape shape;
  /// Fills `floats` from the block, starting at index `first`.
  std::function<void(std::size_t first, std::span<float> floats)> read;
};

/// Like Sources: the same pointer means the same sound, and null is silent.
using SourceFeeds = std::vector<std::shared_ptr<const SourceFeed>>;

}  // namespace quern
