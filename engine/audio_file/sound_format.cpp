#include "engine/audio_file/sound_format.h"

#include <array>

#include "engine/audio_file/bytes.h"
#include "engine/audio_file/mpeg_frames.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;
using binary::slice;

/// Enough for the longest lead-in of an MP3 and its first frames.
constexpr std::size_t telling_bytes = 65536;

SoundFormat ogg_format(std::string_view bytes) {
  // Every stream's first packet comes before any other, so all of them are near the start.
  const std::string_view start = slice(bytes, 0, 1024);
  if (start.find("\x01vorbis") != std::string_view::npos) {
    return SoundFormat::vorbis;
  }
  if (start.find("OpusHead") != std::string_view::npos) {
    return SoundFormat::opus;
  }
  return start.find("fLaC") != std::string_view::npos ? SoundFormat::flac : SoundFormat::unknown;
}

}  // namespace

FileView skip_id3_tags(FileView file) {
  while (true) {
    const std::string header = file.head(10);
    if (header.size() < 10 || !header.starts_with("ID3")) {
      return file;
    }
    std::uint64_t length = 0;
    for (std::size_t i = 6; i < 10; ++i) {
      length = length << 7 | (number(header, i, 1) & 0x7f);
    }
    const bool has_footer = (number(header, 5, 1) & 0x10) != 0;
    file = file.slice(length + (has_footer ? 20 : 10));
  }
}

SoundFormat sound_format(const FileView& file) {
  std::string room;
  const std::string_view bytes = skip_id3_tags(file).slice(0, telling_bytes).load(room);
  const std::string_view magic = slice(bytes, 0, 4);
  const std::string_view form = slice(bytes, 8, 4);
  if (magic == "RIFF" || magic == "RIFX" || magic == "RF64" || magic == "BW64") {
    return form == "WAVE" ? SoundFormat::wav : SoundFormat::unknown;
  }
  if (magic == "riff" && slice(bytes, 24, 4) == "wave") {
    return SoundFormat::wav;
  }
  if (magic == "FORM" && (form == "AIFF" || form == "AIFC")) {
    return SoundFormat::aiff;
  }
  if (magic == "fLaC") {
    return SoundFormat::flac;
  }
  if (magic == "OggS") {
    return ogg_format(bytes);
  }
  if (slice(bytes, 4, 4) == "ftyp") {
    return SoundFormat::mp4;
  }
  if (magic == "\x1a\x45\xdf\xa3") {
    return SoundFormat::webm;
  }
  if ((number(bytes, 0, 2, Order::big) & 0xfff6) == 0xfff0) {
    return SoundFormat::aac;
  }
  // A zip may hold an MP3 uncompressed.
  return !magic.starts_with("PK") && looks_like_mpeg(bytes) ? SoundFormat::mp3
                                                            : SoundFormat::unknown;
}

bool can_decode(SoundFormat format) {
  return format != SoundFormat::unknown && format <= SoundFormat::vorbis;
}

std::string_view sound_format_name(SoundFormat format) {
  static constexpr std::array<std::string_view, 10> names{
      "unknown", "WAV", "AIFF", "FLAC", "MP3", "Ogg Vorbis", "Opus", "M4A", "AAC", "WebM"};
  return names[static_cast<std::size_t>(format)];
}

}  // namespace quern
