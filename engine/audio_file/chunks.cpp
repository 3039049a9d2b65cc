#include "engine/audio_file/chunks.h"

#include <algorithm>

namespace quern {

using binary::number;
using binary::Order;
using binary::slice;

ChunkReader::ChunkReader(std::string_view file)
    : order_(file.starts_with("FORM") || file.starts_with("RIFX") ? Order::big : Order::little),
      wave64_(file.starts_with("riff")) {
  rest_ = slice(file, wave64_ ? 40 : 12);
}

std::optional<Chunk> ChunkReader::chunk_at(std::string_view bytes) const {
  // Wave64 names a chunk by a GUID that starts with the usual four letters, and counts its header.
  const std::size_t header_bytes = wave64_ ? 24 : 8;
  if (bytes.size() < header_bytes) {
    return std::nullopt;
  }
  Chunk chunk{bytes.substr(0, 4), number(bytes, 4, 4, order_), bytes.substr(header_bytes)};
  if (wave64_) {
    chunk.claimed_bytes = std::max<std::uint64_t>(number(bytes, 16, 8), 24) - 24;
  } else if (rf64_data_bytes_ && chunk.id == "data") {
    chunk.claimed_bytes = *rf64_data_bytes_;
  }
  return chunk;
}

bool ChunkReader::is_whole_chunk(std::string_view bytes) const {
  const auto chunk = chunk_at(bytes);
  const auto printable = [](char c) { return c >= ' ' && c <= '~'; };
  return chunk && chunk->claimed_bytes <= chunk->rest.size() &&
         (wave64_ || std::all_of(chunk->id.begin(), chunk->id.end(), printable));
}

std::optional<Chunk> ChunkReader::next() {
  const auto chunk = chunk_at(rest_);
  if (!chunk) {
    return std::nullopt;
  }
  if (chunk->id == "ds64") {
    rf64_data_bytes_ = number(chunk->body(), 8, 8);
  }
  rest_ = slice(chunk->rest, chunk->claimed_bytes);
  // Some writers forget the byte that pads an odd chunk.
  const bool unpadded = !wave64_ && (rest_.starts_with("data") || is_whole_chunk(rest_));
  if (!unpadded) {
    rest_ = slice(rest_, (0 - chunk->claimed_bytes) % (wave64_ ? 8 : 2));
  }
  return chunk;
}

bool ChunkReader::at_boundary() const {
  for (const std::string_view start : {"LIST", "id3 ", "ID3", "TAG", "APETAGEX"}) {
    if (rest_.starts_with(start)) {
      return true;
    }
  }
  return rest_.size() < 8 || is_whole_chunk(rest_);
}

}  // namespace quern
