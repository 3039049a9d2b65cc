// The chunks of WAV, RF64, Wave64 and AIFF files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/audio_file/bytes.h"
#include "engine/base/file_view.h"

namespace quern {

struct Chunk {
  std::string id;
  std::uint64_t claimed_bytes = 0;
  FileView rest;  ///< From the start of its body to the end of the file.

  [[nodiscard]] FileView body() const { return rest.slice(0, claimed_bytes); }
};

/// Walks a file's chunks. It ignores the length of the whole file, which is often wrong.
class ChunkReader {
 public:
  explicit ChunkReader(const FileView& file);

  std::optional<Chunk> next();
  [[nodiscard]] binary::Order order() const { return order_; }
  /// Whether the file ends, or goes on with a chunk or a tag, after the chunk just read.
  [[nodiscard]] bool at_boundary() const;

 private:
  [[nodiscard]] std::optional<Chunk> chunk_at(const FileView& bytes) const;
  [[nodiscard]] bool is_whole_chunk(const FileView& bytes) const;

  FileView rest_;
  binary::Order order_ = binary::Order::little;
  bool wave64_ = false;
  /// Silence after an unset length reads as a run of empty chunks, which need not be walked.
  int chunks_left_ = 65536;
  std::optional<std::uint64_t> rf64_data_bytes_;
};

}  // namespace quern
