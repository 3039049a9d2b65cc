#include "app/jobs/blob.h"

#include <algorithm>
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

FileView Blob::file() const {
  return {size(), [blob = *this](std::size_t offset, std::span<char> out) {
            blob.read(offset, std::as_writable_bytes(out));
          }};
}

void BlobChain::append(Blob piece) {
  starts_.push_back(starts_.back() + piece.size());
  pieces_.push_back(std::move(piece));
}

void BlobChain::read(std::size_t offset, std::span<std::byte> out) const {
  while (!out.empty()) {
    const auto end = std::upper_bound(starts_.begin(), starts_.end(), offset);
    const auto piece = static_cast<std::size_t>(end - starts_.begin()) - 1;
    const std::size_t count = std::min(out.size(), *end - offset);
    pieces_[piece].read(offset - starts_[piece], out.first(count));
    offset += count;
    out = out.subspan(count);
  }
}

}  // namespace quern
