// Tells sound files apart by their content. Using this links no decoder.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/file_view.h"

namespace quern {

enum class SoundFormat : std::uint8_t {
  unknown,
  wav,  ///< Also RF64 and Wave64.
  aiff,
  flac,
  mp3,
  vorbis,
  // Known by name only. A browser may be able to decode these.
  opus,
  mp4,
  aac,
  webm,
};

SoundFormat sound_format(const FileView& file);

/// Whether decode_sound reads this format.
bool can_decode(SoundFormat format);

/// "WAV", "Ogg Vorbis", "M4A" …
std::string_view sound_format_name(SoundFormat format);

/// What follows any ID3v2 tags at the start.
FileView skip_id3_tags(FileView file);

}  // namespace quern
