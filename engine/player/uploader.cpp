#include "engine/player/uploader.h"

#include <algorithm>

namespace quern {
namespace {

constexpr std::size_t most_probes_at_once = 16;

}  // namespace

void Uploader::want(Parts parts, When when, bool restart, Warnings& warnings) {
  const Timing earlier = bind_.value_or(Timing{});
  bind_ = {when == When::now ? earlier.when : when, restart || earlier.restart};
  parts_ = std::move(parts);
  store_all(warnings);
}

void Uploader::store_all(Warnings& warnings) {
  for (auto& [key, stored] : stored_) {
    stored.wanted = false;
  }
  unsent_.clear();
  bool complete = store(parts_.image, false) && store(parts_.resting_image, false) &&
                  store(parts_.score, false);
  for (const EnvelopePart& envelope : parts_.envelopes) {
    complete &= store(envelope.points, true);
  }
  for (const SourcePart& source : parts_.sources) {
    complete &= store(source.block, true);
  }
  std::stable_partition(unsent_.begin(), unsent_.end(), [](const Stored* stored) {
    return !stored->read_by_grains || stored->part.size <= long_sound_bytes;
  });

  for (auto entry = stored_.begin(); entry != stored_.end();) {
    const Stored& stored = entry->second;
    if (stored.wanted) {
      ++entry;
    } else {
      retired_.push_back({stored.block, stored.read_by_grains ? 1U : 0U});
      entry = stored_.erase(entry);
    }
  }

  if (!complete && !short_of_memory_) {
    warnings.push_back("there is not enough memory for all of this piece, so some of it is silent");
  }
  short_of_memory_ = !complete;
}

bool Uploader::store(const Part& part, bool read_by_grains) {
  if (part.size == 0) {
    return true;
  }
  auto entry = stored_.find(part.key);
  if (entry == stored_.end()) {
    const auto block = free_list_.allocate(part.size);
    if (!block) {
      return false;
    }
    entry = stored_.emplace(part.key, Stored{part, *block, 0, read_by_grains, false}).first;
  }
  Stored& stored = entry->second;
  if (!free_list_.within_limit(stored.block)) {
    return false;
  }
  if (!stored.wanted && stored.sent < part.size) {
    unsent_.push_back(&stored);
  }
  stored.wanted = true;
  return true;
}

bool Uploader::send_piece(std::vector<std::byte>& out) {
  if (!bind_) {
    return false;
  }
  const Stored* next = unsent_.empty() ? nullptr : unsent_.front();
  if (next && (!next->read_by_grains || next->part.size <= long_sound_bytes)) {
    send_next_bytes(out);
  } else {
    send_bind(out, *bind_);
    bind_.reset();
  }
  return true;
}

bool Uploader::send_long_sound(std::vector<std::byte>& out) {
  if (unsent_.empty()) {
    return false;
  }
  const std::size_t sounds = unsent_.size();
  send_next_bytes(out);
  if (unsent_.size() < sounds && !bind_) {
    bind_ = Timing{};
  }
  return true;
}

void Uploader::send_next_bytes(std::vector<std::byte>& out) {
  Stored& stored = *unsent_.front();
  const Part& part = stored.part;
  const std::uint64_t offset = stored.block.offset + stored.sent;
  const auto size = static_cast<std::size_t>(
      std::min<std::uint64_t>(part.size - stored.sent, protocol::piece_bytes));
  if (stored.sent == 0 && size < part.size) {
    // The arena then grows in one step. In wasm each step can set off the garbage collector.
    protocol::append(out, protocol::Zero{{offset + part.size, 0}});
  }
  if (part.data || part.feed) {
    std::vector<std::byte> bytes(size);
    part.read(stored.sent, bytes);
    protocol::append(out, protocol::Write{offset}, bytes);
  } else {
    protocol::append(out, protocol::Zero{{offset, size}});
  }
  stored.sent += size;
  if (stored.sent == part.size) {
    unsent_.pop_front();
  }
}

std::optional<protocol::Block> Uploader::find(const Part& part) const {
  if (part.size == 0) {
    return protocol::Block{};
  }
  const auto entry = stored_.find(part.key);
  if (entry == stored_.end() || entry->second.sent < part.size) {
    return std::nullopt;
  }
  return protocol::Block{entry->second.block.offset, part.size};
}

void Uploader::send_bind(std::vector<std::byte>& out, Timing timing) const {
  std::vector<std::byte> tail;
  for (const SourcePart& source : parts_.sources) {
    const auto block = find(source.block);
    const auto bound =
        block ? protocol::BoundSource{source.shape, block->offset} : protocol::BoundSource{};
    protocol::append_bytes(tail, protocol::bytes_of(bound));
  }
  for (const EnvelopePart& envelope : parts_.envelopes) {
    const auto block = find(envelope.points);
    const auto bound =
        block ? protocol::BoundEnvelope{envelope.shape, *block} : protocol::BoundEnvelope{};
    protocol::append_bytes(tail, protocol::bytes_of(bound));
  }
  const auto image = find(parts_.image);
  const auto resting_image = find(parts_.resting_image);
  if (image && resting_image) {
    protocol::append(out,
                     protocol::Bind{.when = static_cast<std::uint16_t>(timing.when),
                                    .restart = timing.restart,
                                    .image = *image,
                                    .resting_image = *resting_image,
                                    .score = find(parts_.score).value_or(protocol::Block{}),
                                    .settings = parts_.settings},
                     tail);
  }
}

void Uploader::send_probes(std::vector<std::byte>& out) {
  while (!retired_.empty() && probing_.size() < most_probes_at_once) {
    protocol::append(out, retired_.front());
    probing_.push_back(retired_.front());
    retired_.pop_front();
  }
}

void Uploader::on_probed(const protocol::Probed& answer) {
  if (probing_.empty() || probing_.front().block != answer.block) {
    return;
  }
  const protocol::Probe probe = probing_.front();
  probing_.pop_front();
  if (answer.free == 0) {
    retired_.push_back(probe);
    return;
  }
  free_list_.release(probe.block);
  if (short_of_memory_) {
    // What did not fit beside the last piece may fit now.
    Warnings repeated;
    const std::size_t stored_before = stored_.size();
    store_all(repeated);
    if (stored_.size() > stored_before && !bind_) {
      bind_ = Timing{};
    }
  }
}

void Uploader::on_out_of_memory(std::uint64_t arena_bytes, Warnings& warnings) {
  free_list_.limit_to(arena_bytes);
  bind_ = bind_.value_or(Timing{});
  store_all(warnings);
}

}  // namespace quern
