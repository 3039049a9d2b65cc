#include <cstdint>
#include <cstdlib>

#include "engine/link/frame.h"
#include "engine/link/link.h"
#include "engine/patch/json.h"

namespace {

using namespace quern;

/// A patch that a link gives must give a link that holds the same.
void try_link(std::string_view text) {
  const auto content = read_link(text);
  const Patch* patch = content ? std::get_if<Patch>(&*content) : nullptr;
  if (patch == nullptr) {
    return;
  }
  if (const auto link = make_link(*patch)) {
    const auto again = read_link(*link);
    if (!again || write_patch(std::get<Patch>(*again)) != write_patch(*patch)) {
      std::abort();
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  (void)looks_like_link(text);
  try_link(text);

  // Few mutations pass the check, so the same characters are also tried as a body in a new frame.
  if (size > 3) {
    links::Frame frame{static_cast<char>('B' + data[1] % 3)};
    const std::size_t header = data[2] >= 'V' ? 4 : 3;
    for (const char c : text.substr(header)) {
      const std::size_t digit = links::alphabet.find(c);
      frame.body.push_back(digit < links::radix ? digit
                                                : static_cast<std::uint8_t>(c) % links::radix);
    }
    try_link(links::write_frame(frame));
  }
  return 0;
}
