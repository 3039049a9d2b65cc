#include "engine/audio_file/sound_format.h"

#include <array>

#include "engine/audio_file/bytes.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;
using binary::slice;

/// The length of the MPEG layer II or III frame that starts here, or 0.
std::size_t mpeg_frame_bytes(std::string_view bytes) {
  static constexpr std::array<std::array<std::uint16_t, 16>, 3> kbits_per_second{{
      {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0},   // MPEG-1 layer III
      {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0},  // MPEG-1 layer II
      {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0},       // MPEG-2 and 2.5
  }};
  static constexpr std::array<std::size_t, 4> mpeg1_rates{44100, 48000, 32000, 0};
  const auto header = static_cast<std::uint32_t>(number(bytes, 0, 4, Order::big));
  const unsigned version = header >> 19 & 3;  // 3: MPEG-1, 2: MPEG-2, 0: MPEG-2.5
  const unsigned layer = 4 - (header >> 17 & 3);
  const std::size_t rate = mpeg1_rates[header >> 10 & 3] >> (version == 0 ? 2 : 3 - version);
  const std::size_t kbits = kbits_per_second[version != 3 ? 2 : layer == 2][header >> 12 & 15];
  if (header >> 21 != 0x7ff || version == 1 || (layer != 2 && layer != 3) || rate == 0 ||
      kbits == 0) {
    return 0;
  }
  const std::size_t samples = layer == 3 && version != 3 ? 576 : 1152;
  return samples * kbits * 125 / rate + (header >> 9 & 1);
}

/// MP3 has no signature, and any four bytes may resemble a frame, so this asks for a run of them.
bool is_mp3(std::string_view bytes) {
  constexpr std::size_t longest_lead_in = 16384;
  constexpr int convincing_run = 4;
  for (std::size_t start = 0; start < std::min(bytes.size(), longest_lead_in); ++start) {
    std::size_t at = start;
    int run = 0;
    while (const std::size_t frame_bytes = mpeg_frame_bytes(slice(bytes, at))) {
      at += frame_bytes;
      if (++run == convincing_run) {
        return true;
      }
    }
    const bool reaches_end = at >= bytes.size() || bytes.substr(at).starts_with("TAG");
    if (start == 0 && run >= 2 && reaches_end) {
      return true;
    }
  }
  return false;
}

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

std::string_view skip_id3_tags(std::string_view bytes) {
  while (bytes.size() >= 10 && bytes.starts_with("ID3")) {
    std::uint64_t length = 0;
    for (std::size_t i = 6; i < 10; ++i) {
      length = length << 7 | (number(bytes, i, 1) & 0x7f);
    }
    const bool has_footer = (number(bytes, 5, 1) & 0x10) != 0;
    bytes = slice(bytes, length + (has_footer ? 20 : 10));
  }
  return bytes;
}

SoundFormat sound_format(std::string_view bytes) {
  bytes = skip_id3_tags(bytes);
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
  return !magic.starts_with("PK") && is_mp3(bytes) ? SoundFormat::mp3 : SoundFormat::unknown;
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
