#include "engine/audio_file/mpeg_frames.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "engine/audio_file/bytes.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;
using binary::slice;

constexpr int convincing_run = 4;

struct Header {
  std::size_t samples = 0;
  std::size_t rate = 0;
  std::size_t kbits_per_second = 0;  ///< 0: free format.
  std::size_t padding_bytes = 0;
};

std::optional<Header> header_at(std::string_view bytes, std::size_t at) {
  static constexpr std::array<std::array<std::uint16_t, 15>, 3> bit_rates{{
      {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},   // MPEG-1 layer III
      {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},  // MPEG-1 layer II
      {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},       // MPEG-2 and 2.5
  }};
  static constexpr std::array<std::size_t, 4> mpeg1_rates{44100, 48000, 32000, 0};
  const auto bits = static_cast<std::uint32_t>(number(bytes, at, 4, Order::big));
  const unsigned version = bits >> 19 & 3;  // 3: MPEG-1, 2: MPEG-2, 0: MPEG-2.5
  const unsigned layer = 4 - (bits >> 17 & 3);
  const unsigned bit_rate = bits >> 12 & 15;
  const std::size_t rate = mpeg1_rates[bits >> 10 & 3] >> (version == 0 ? 2 : 3 - version);
  if (bits >> 21 != 0x7ff || version == 1 || (layer != 2 && layer != 3) || bit_rate == 15 ||
      rate == 0) {
    return std::nullopt;
  }
  return Header{layer == 3 && version != 3 ? 576U : 1152U, rate,
                bit_rates[version != 3 ? 2 : layer == 2][bit_rate], bits >> 9 & 1};
}

/// Whether the file starts with a run of free-format frames of this length, padding aside.
bool has_free_frames_of(std::string_view bytes, std::size_t frame_bytes) {
  std::size_t at = 0;
  for (int run = 0; run <= convincing_run; ++run) {
    const auto header = header_at(bytes, at);
    if (!header || header->kbits_per_second != 0) {
      return false;
    }
    at += frame_bytes + header->padding_bytes;
  }
  return true;
}

/// Only from the first byte, because quiet PCM is full of what looks like such headers.
bool is_free_format(std::string_view bytes) {
  constexpr std::size_t shortest_frame = 24;
  constexpr std::size_t longest_frame = 2304;  // That the decoder reads.
  for (std::size_t frame_bytes = shortest_frame; frame_bytes < longest_frame; ++frame_bytes) {
    if (has_free_frames_of(bytes, frame_bytes)) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::size_t mpeg_frame_bytes(std::string_view bytes) {
  const auto header = header_at(bytes, 0);
  if (!header || header->kbits_per_second == 0) {
    return 0;
  }
  return header->samples * header->kbits_per_second * 125 / header->rate + header->padding_bytes;
}

bool looks_like_mpeg(std::string_view bytes) {
  constexpr std::size_t longest_lead_in = 16384;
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
  return is_free_format(bytes);
}

}  // namespace quern
