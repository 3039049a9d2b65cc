#include "app/jobs/blob.h"

#include <cstring>

namespace quern {

void Blob::Store::read(std::size_t offset, std::span<std::byte> out) const {
  std::memcpy(out.data(), data() + offset, out.size());
}

void Blob::read(std::size_t offset, std::span<std::byte> out) const {
  if (!out.empty()) {
    store_->read(offset, out);
  }
}

std::string Blob::text() const {
  std::string all(size(), '\0');
  read(0, std::as_writable_bytes(std::span(all.data(), all.size())));
  return all;
}

std::span<const std::uint8_t> Blob::bytes() const {
  if (!store_ || store_->data() == nullptr) {
    return {};
  }
  return {reinterpret_cast<const std::uint8_t*>(store_->data()), store_->size()};
}

std::string_view Blob::view() const {
  const auto all = bytes();
  return {reinterpret_cast<const char*>(all.data()), all.size()};
}

}  // namespace quern
