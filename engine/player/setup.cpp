#include "engine/player/setup.h"

#include <algorithm>
#include <functional>

namespace quern {
namespace {

bool overlap(std::span<const std::byte> a, std::span<const std::byte> b) {
  const std::less<> before;
  return !a.empty() && !b.empty() && before(a.data(), b.data() + b.size()) &&
         before(b.data(), a.data() + a.size());
}

}  // namespace

std::span<const std::byte> memory_of(const SourceView& source) {
  return std::as_bytes(std::span(source.block, source.block ? block_size(source.shape) : 0));
}

bool Setup::has_live_source() const {
  return std::any_of(sources().begin(), sources().end(), [](const SourceView& source) {
    return source.shape.form == SourceForm::live;
  });
}

int Setup::parts_in(std::span<const std::byte> memory) const {
  int count = 0;
  for (const auto part : {image, resting_image, score}) {
    count += overlap(part, memory) ? 1 : 0;
  }
  for (const SourceView& source : sources()) {
    count += overlap(memory_of(source), memory) ? 1 : 0;
  }
  for (const EnvelopeView& envelope : envelopes()) {
    count += overlap(std::as_bytes(envelope.points), memory) ? 1 : 0;
  }
  return count;
}

}  // namespace quern
