// Zip archives in memory, over minizip.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/result.h"

namespace quern {

struct ZipItem {
  std::string name;
  std::string_view bytes;
};

/// Uncompressed and undated, so the same items give the same bytes.
Result<std::string> write_zip(std::span<const ZipItem> items);

struct ZipEntry {
  std::string name;  ///< With forward slashes.
  std::uint64_t bytes = 0;
  std::uint64_t directory_offset = 0;
  std::uint64_t index = 0;
  bool encrypted = false;
};

class ZipReader {
 public:
  /// `archive` must outlive the reader. It refuses an archive with a name that leads outside it,
  /// and one that would inflate hugely.
  static Result<std::unique_ptr<ZipReader>> open(std::string_view archive);
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;
  ~ZipReader();

  [[nodiscard]] const std::vector<ZipEntry>& entries() const { return entries_; }
  /// Null where there is none.
  [[nodiscard]] const ZipEntry* find(std::string_view name) const;
  /// Refuses an entry of more than `most_bytes` without inflating it.
  Result<std::string> read(const ZipEntry& entry, std::uint64_t most_bytes);

 private:
  struct State;
  explicit ZipReader(std::string_view archive);
  Status list_entries();

  std::unique_ptr<State> state_;
  std::vector<ZipEntry> entries_;
};

}  // namespace quern
