#include <cstdint>
#include <cstdlib>

#include "engine/link/frame.h"
#include "engine/link/link.h"
#include "engine/patch/json.h"
#include "engine/patch/schema.h"

namespace {

using namespace quern;

/// A patch that a link gives must give a link that holds the same.
void check(const LinkContent& content) {
  const Patch* patch = std::get_if<Patch>(&content);
  if (patch == nullptr) {
    return;
  }
  if (const auto link = make_link(*patch)) {
    const auto again = read_link(*link);
    const Patch plain = without_default_lanes(*patch);
    if (!again || !schema::same(schema::Node(std::get<Patch>(*again)), schema::Node(plain))) {
      std::abort();
    }
  }
}

/// Few mutations pass the check, so the same characters are also tried as a body in a new frame.
std::string reframed(std::string_view text) {
  // "B", "C" and "D" stay themselves.
  links::Frame frame{static_cast<char>('B' + static_cast<std::uint8_t>(text[1]) % 3)};
  const std::size_t header = text[2] >= 'V' ? 4 : 3;
  for (const char c : text.substr(header)) {
    const std::size_t digit = links::alphabet.find(c);
    frame.body.push_back(digit < links::radix ? digit
                                              : static_cast<std::uint8_t>(c) % links::radix);
  }
  return links::write_frame(frame);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  (void)looks_like_link(text);
  auto content = read_link(text);
  if (!content && size > 3) {
    content = read_link(reframed(text));
  }
  if (content) {
    check(*content);
  }
  return 0;
}
