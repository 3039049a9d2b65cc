#include "app/jobs/packing.h"

namespace quern {

Packer& Packer::text(std::string_view text) {
  value(static_cast<std::uint32_t>(text.size()));
  bytes_.append(text);
  return *this;
}

Packer& Packer::texts(const std::vector<std::string>& texts) {
  value(static_cast<std::uint32_t>(texts.size()));
  for (const std::string& one : texts) {
    text(one);
  }
  return *this;
}

std::string_view Unpacker::take(std::size_t size) {
  if (size > bytes_.size() - next_) {
    next_ = bytes_.size();
    return {};
  }
  next_ += size;
  return std::string_view(bytes_).substr(next_ - size, size);
}

std::string Unpacker::text() { return std::string(take(value<std::uint32_t>())); }

std::vector<std::string> Unpacker::texts() {
  std::vector<std::string> all;
  for (auto left = value<std::uint32_t>(); left > 0 && next_ < bytes_.size(); --left) {
    all.push_back(text());
  }
  return all;
}

}  // namespace quern
