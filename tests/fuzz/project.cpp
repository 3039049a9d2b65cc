#include "engine/project/project.h"

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  Warnings warnings;
  const auto project = unpack_project({reinterpret_cast<const char*>(data), size}, warnings);
  if (!project) {
    return 0;
  }
  const auto packed = pack_project(*project);
  const auto again = unpack_project(packed ? *packed : "", warnings);
  if (!again || again->chart != project->chart || again->sounds.size() != project->sounds.size()) {
    std::abort();
  }
  return 0;
}
