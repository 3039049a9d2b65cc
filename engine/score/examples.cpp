#include "engine/score/examples.h"

#include <vector>

#include "engine/base/embedded.h"
#include "engine/base/text.h"

namespace quern {

std::span<const EmbeddedFile> chart_files();

std::span<const ExampleChart> example_charts() {
  static const std::vector<ExampleChart> charts = [] {
    std::vector<ExampleChart> all;
    for (const auto& [name, text] : chart_files()) {
      // Each file opens with its title as a comment.
      all.push_back({trim(text.substr(1, text.find('\n') - 1)), text});
    }
    return all;
  }();
  return charts;
}

}  // namespace quern
