// Whatever reads as a scale must be one that a patch can hold.
#include <cstdint>
#include <cstdlib>

#include "engine/patch/scales.h"
#include "engine/patch/validate.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  if (const auto tuning = read_scala({reinterpret_cast<const char*>(data), size})) {
    Patch patch{.sources = {{}}, .streams = {{}}};
    patch.streams[0].lanes[LaneId::pitch] = Lane{.steps = {{}}, .tuning = *tuning};
    if (!validate(patch)) {
      std::abort();
    }
  }
  return 0;
}
