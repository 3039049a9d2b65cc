#pragma once

#include <cstdint>
#include <vector>

#include "engine/score/piece.h"

namespace quern {

Error too_many_grains();

/// Gathers grains in any order, and makes a piece of them. It keeps only the lanes it is told of,
/// so a narrow list takes little memory.
class ListBuilder {
 public:
  /// `patch` must outlive the builder.
  ListBuilder(const Patch& patch, std::vector<LaneId> lanes);

  /// Refuses a grain that the patch cannot play, or one too many.
  Status add(const Grain& grain);
  [[nodiscard]] Piece finish(double seconds, int rate) const;

 private:
  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] std::vector<std::uint32_t> rows_in_time_order() const;

  const Patch& patch_;
  std::vector<LaneId> lanes_;
  std::vector<double> cells_;
  std::uint32_t rows_ = 0;
  std::size_t streams_ = 1;
  double last_end_ = 0;
  double longest_ = 0;
};

}  // namespace quern
