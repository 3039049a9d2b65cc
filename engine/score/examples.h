#pragma once

#include <span>
#include <string_view>

namespace quern {

struct ExampleChart {
  std::string_view title;
  std::string_view text;
};

/// The charts of assets/charts, the simplest first.
std::span<const ExampleChart> example_charts();

}  // namespace quern
