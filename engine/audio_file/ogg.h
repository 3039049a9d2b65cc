// Takes the Vorbis stream out of an Ogg file.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/base/result.h"

namespace quern {

struct VorbisStream {
  /// Its pages alone, with an empty list of comments: stb_vorbis cannot skip other streams, and
  /// trusts the count of comments. The pages made here have no checksums, which it does not read.
  std::string pages;
  /// Ogg's count of frames after the first page of sound, and after the last whole page. In a
  /// recording of a broadcast it does not start from 0.
  std::uint64_t first_granule = 0;
  std::uint64_t last_granule = 0;
  bool complete = false;  ///< Whether its last page is there.
  bool followed = false;  ///< Whether another stream starts after it.
};

Result<VorbisStream> extract_vorbis(std::string_view file);

}  // namespace quern
