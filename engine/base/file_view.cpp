#include "engine/base/file_view.h"

#include <algorithm>

namespace quern {

FileView FileView::slice(std::uint64_t at, std::uint64_t count) const {
  const auto skipped = static_cast<std::size_t>(std::min<std::uint64_t>(at, size_));
  FileView part = *this;
  part.offset_ += skipped;
  part.size_ = static_cast<std::size_t>(std::min<std::uint64_t>(count, size_ - skipped));
  return part;
}

void FileView::copy(std::size_t offset, std::span<char> out) const {
  if (fetch_) {
    (*fetch_)(offset_ + offset, out);
  } else {
    std::copy_n(memory_ + offset_ + offset, out.size(), out.begin());
  }
}

std::string_view FileView::load(std::string& room) const {
  if (empty()) {
    return {};
  }
  if (!fetch_) {
    return {memory_ + offset_, size_};
  }
  room.resize(size_);
  copy(0, std::span(room.data(), size_));
  return room;
}

std::string FileView::head(std::size_t count) const {
  std::string room;
  return std::string(slice(0, count).load(room));
}

}  // namespace quern
