#include "engine/audio_file/chunks.h"

#include <algorithm>

namespace quern {

using binary::number;
using binary::Order;

ChunkReader::ChunkReader(const FileView& file) {
  const std::string magic = file.head(4);
  order_ = magic == "FORM" || magic == "RIFX" ? Order::big : Order::little;
  wave64_ = magic == "riff";
  rest_ = file.slice(wave64_ ? 40 : 12);
}

std::optional<Chunk> ChunkReader::chunk_at(const FileView& bytes) const {
  // Wave64 names a chunk by a GUID that starts with the usual four letters, and counts its header.
  const std::size_t header_bytes = wave64_ ? 24 : 8;
  if (bytes.size() < header_bytes) {
    return std::nullopt;
  }
  const std::string header = bytes.head(header_bytes);
  Chunk chunk{header.substr(0, 4), number(header, 4, 4, order_), bytes.slice(header_bytes)};
  if (wave64_) {
    chunk.claimed_bytes = std::max<std::uint64_t>(number(header, 16, 8), 24) - 24;
  } else if (rf64_data_bytes_ && chunk.id == "data") {
    chunk.claimed_bytes = *rf64_data_bytes_;
  }
  return chunk;
}

bool ChunkReader::is_whole_chunk(const FileView& bytes) const {
  const auto chunk = chunk_at(bytes);
  const auto printable = [](char c) { return c >= ' ' && c <= '~'; };
  return chunk && chunk->claimed_bytes <= chunk->rest.size() &&
         (wave64_ || std::all_of(chunk->id.begin(), chunk->id.end(), printable));
}

std::optional<Chunk> ChunkReader::next() {
  auto chunk = chunk_at(rest_);
  if (!chunk || chunks_left_ == 0) {
    return std::nullopt;
  }
  --chunks_left_;
  if (chunk->id == "ds64") {
    rf64_data_bytes_ = number(chunk->body().head(16), 8, 8);
  }
  rest_ = chunk->rest.slice(chunk->claimed_bytes);
  // Some writers forget the byte that pads an odd chunk.
  const bool unpadded = !wave64_ && (rest_.head(4) == "data" || is_whole_chunk(rest_));
  if (!unpadded) {
    rest_ = rest_.slice((0 - chunk->claimed_bytes) % (wave64_ ? 8 : 2));
  }
  return chunk;
}

bool ChunkReader::at_boundary() const {
  for (const std::string_view start : {"LIST", "id3 ", "ID3", "TAG", "APETAGEX"}) {
    if (rest_.head(start.size()) == start) {
      return true;
    }
  }
  return rest_.size() < 8 || is_whole_chunk(rest_);
}

}  // namespace quern
