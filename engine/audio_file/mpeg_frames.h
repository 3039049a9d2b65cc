// Finds the frames of MP3 and MP2 streams by their headers, without decoding them.
#pragma once

#include <cstddef>
#include <string_view>

namespace quern {

/// The length of the layer II or III frame that starts here. It is 0 where none does, and in free
/// format, whose headers give no bit rate.
std::size_t mpeg_frame_bytes(std::string_view bytes);

/// MP3 has no signature, and any four bytes may resemble a frame, so this asks for a run of them.
bool looks_like_mpeg(std::string_view bytes);

}  // namespace quern
