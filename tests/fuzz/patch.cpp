// Whatever reads as a patch must come back the same from its canonical JSON and from its link.
#include <cstdint>
#include <cstdlib>

#include "engine/link/link.h"
#include "engine/patch/json.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  const auto patch = read_patch({reinterpret_cast<const char*>(data), size});
  if (!patch) {
    return 0;
  }
  const std::string json = write_patch(*patch);
  const auto again = read_patch(json);
  if (!again || write_patch(*again) != json) {
    std::abort();
  }
  if (const auto link = make_link(*patch)) {
    const auto content = read_link(*link);
    if (!content || write_patch(std::get<Patch>(*content)) != json) {
      std::abort();
    }
  }
  return 0;
}
