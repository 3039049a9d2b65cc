#pragma once

#include <memory>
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

}  // namespace quern
