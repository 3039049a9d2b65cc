// From a chart's text to a piece.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/base/result.h"
#include "engine/score/chart.h"
#include "engine/score/piece.h"

namespace quern {

/// `bytes` may be in any encoding that a text file has. An error starts with its line and column.
Result<Piece> piece_from_chart(std::string_view bytes, Warnings* warnings = nullptr);

/// Whether this text is meant as a chart, mistakes or not: it opens with a bracket and a keyword.
bool looks_like_chart(std::string_view bytes);

/// All that an editor shows of a chart.
struct ChartReading {
  Chart chart;
  std::optional<Piece> piece;  ///< There is a piece or an error, never both.
  std::optional<ChartRemark> error;
  std::vector<ChartRemark> warnings;
};

/// `text` is UTF-8.
ChartReading read_chart(std::string_view text);

}  // namespace quern
