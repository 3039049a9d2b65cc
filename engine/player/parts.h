// A piece taken apart into the blocks of memory that a Setup points to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/player/setup.h"
#include "engine/player/sources.h"
#include "engine/score/piece.h"

namespace quern {

/// One block. Its bytes are at `data`, or else come from `feed`, or else are all zero.
struct Part {
  std::string key;  ///< Equal keys mean that one block can serve for both.
  std::uint64_t size = 0;
  std::shared_ptr<const std::byte> data;
  std::shared_ptr<const SourceFeed> feed;

  /// Not for a part of zeros. A feed is read in whole floats, into aligned memory.
  void read(std::uint64_t offset, std::span<std::byte> out) const;
};

struct SourcePart {
  SourceShape shape;
  Part block;
};

struct EnvelopePart {
  EnvelopeShape shape;
  Part points;
};

struct Parts {
  Settings settings;
  Part image;
  Part resting_image;
  Part score;
  std::vector<SourcePart> sources;
  std::vector<EnvelopePart> envelopes;
};

/// A piece's recordings, at the indices of its sources.
using Recordings = std::vector<SourcePart>;
Recordings recordings_of(const Sources& sources);
Recordings recordings_of(const SourceFeeds& feeds);

/// It keeps the waves of the last piece, which take a while to make.
class PartMaker {
 public:
  Parts take_apart(const Piece& piece, const Recordings& recordings, double rate);

 private:
  std::map<std::string, SourcePart> waves_;
};

}  // namespace quern
