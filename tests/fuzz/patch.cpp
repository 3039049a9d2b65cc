// Whatever reads as a patch must come back the same from its canonical JSON and from its link.
#include <cstdint>
#include <cstdlib>

#include "engine/link/link.h"
#include "engine/patch/json.h"
#include "engine/patch/schema.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  const auto patch = read_patch({reinterpret_cast<const char*>(data), size});
  if (!patch) {
    return 0;
  }
  const Patch plain = without_default_lanes(*patch);
  const auto holds_it = [&](const Patch& other) {
    return schema::same(schema::Node(other), schema::Node(plain));
  };
  const auto again = read_patch(write_patch(*patch));
  if (!again || !holds_it(*again)) {
    std::abort();
  }
  if (const auto link = make_link(*patch)) {
    const auto content = read_link(*link);
    if (!content || !holds_it(std::get<Patch>(*content))) {
      std::abort();
    }
  }
  return 0;
}
