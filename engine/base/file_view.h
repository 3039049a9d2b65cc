#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace quern {

/// A stretch of a file. Its bytes lie in memory that somebody else owns, or are fetched as they are
/// needed, so that a long file is never held whole. Whatever lies past its end is left out.
class FileView {
 public:
  /// Fills `out` from this offset. The range always lies inside the file.
  using Fetch = std::function<void(std::size_t offset, std::span<char> out)>;

  FileView() = default;
  template <typename Bytes>
  requires std::is_convertible_v<const Bytes&, std::string_view> FileView(const Bytes& bytes)
      : memory_(std::string_view(bytes).data()), size_(std::string_view(bytes).size()) {}
  FileView(std::size_t size, Fetch fetch)
      : fetch_(std::make_shared<const Fetch>(std::move(fetch))), size_(size) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] FileView slice(std::uint64_t at, std::uint64_t count = UINT64_MAX) const;

  /// The range must lie inside.
  void copy(std::size_t offset, std::span<char> out) const;
  /// All of the bytes. Those that had to be fetched are kept in `room`.
  [[nodiscard]] std::string_view load(std::string& room) const;
  /// A copy of the first bytes.
  [[nodiscard]] std::string head(std::size_t count) const;

 private:
  const char* memory_ = nullptr;
  std::shared_ptr<const Fetch> fetch_;
  std::size_t offset_ = 0;
  std::size_t size_ = 0;
};

}  // namespace quern
