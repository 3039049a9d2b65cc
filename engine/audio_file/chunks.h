// The chunks of WAV, RF64, Wave64 and AIFF files.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/audio_file/bytes.h"

namespace quern {

struct Chunk {
  std::string_view id;
  std::uint64_t claimed_bytes = 0;
  std::string_view rest;  ///< From the start of its body to the end of the file.

  [[nodiscard]] std::string_view body() const { return binary::slice(rest, 0, claimed_bytes); }
};

/// Walks a file's chunks. It ignores the length of the whole file, which is often wrong.
class ChunkReader {
 public:
  explicit ChunkReader(std::string_view file);

  std::optional<Chunk> next();
  [[nodiscard]] binary::Order order() const { return order_; }
  /// Whether the file ends, or goes on with a chunk or a tag, after the chunk just read.
  [[nodiscard]] bool at_boundary() const;

 private:
  [[nodiscard]] std::optional<Chunk> chunk_at(std::string_view bytes) const;
  [[nodiscard]] bool is_whole_chunk(std::string_view bytes) const;

  std::string_view rest_;
  binary::Order order_;
  bool wave64_;
  std::optional<std::uint64_t> rf64_data_bytes_;
};

}  // namespace quern
