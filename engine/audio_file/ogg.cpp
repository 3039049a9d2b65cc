#include "engine/audio_file/ogg.h"

#include <optional>
#include <vector>

#include "engine/audio_file/bytes.h"

namespace quern {
namespace {

using binary::append;
using binary::number;
using binary::slice;

constexpr std::size_t page_header_bytes = 27;
constexpr std::size_t full_segment = 255;
constexpr std::uint64_t no_granule = UINT64_MAX;
constexpr unsigned continues_packet = 1;
constexpr unsigned starts_stream = 2;
constexpr unsigned ends_stream = 4;

struct Page {
  std::uint64_t flags;
  std::uint64_t granule;  ///< For Vorbis, the frames so far.
  std::uint64_t stream;
  std::string_view segments;
  std::string_view body;
};

/// Takes the next page off the front, passing over any damage before it. One that is cut off keeps
/// its whole packets.
std::optional<Page> take_page(std::string_view& bytes) {
  bytes = slice(bytes, bytes.find("OggS"));
  const auto body_start = static_cast<std::size_t>(page_header_bytes + number(bytes, 26, 1));
  if (bytes.size() < body_start) {
    return std::nullopt;
  }
  Page page{number(bytes, 5, 1), number(bytes, 6, 8), number(bytes, 14, 4),
            bytes.substr(page_header_bytes, body_start - page_header_bytes)};
  std::size_t body_bytes = 0;
  for (const char segment : page.segments) {
    body_bytes += static_cast<std::uint8_t>(segment);
  }
  const std::string_view rest = bytes.substr(body_start);
  bytes = slice(rest, body_bytes);
  if (body_bytes > rest.size()) {
    page.flags &= continues_packet;
    page.granule = no_granule;
    while (body_bytes > rest.size() || page.segments.ends_with('\xff')) {
      body_bytes -= static_cast<std::uint8_t>(page.segments.back());
      page.segments.remove_suffix(1);
    }
  }
  page.body = rest.substr(0, body_bytes);
  return page;
}

void append_page(std::string& out, const Page& page) {
  out += "OggS";
  append(out, 0, 1);
  append(out, page.flags, 1);
  append(out, page.granule, 8);
  out.append(12, '\0');  // Stream, page number and checksum.
  append(out, page.segments.size(), 1);
  out += page.segments;
  out += page.body;
}

void append_packet(std::string& out, std::string_view packet, unsigned flags) {
  constexpr std::size_t full_page = full_segment * full_segment;
  for (bool more = true; more; flags = continues_packet) {
    const std::string_view body = slice(packet, 0, full_page);
    packet.remove_prefix(body.size());
    more = body.size() == full_page;
    std::string segments(body.size() / full_segment, '\xff');
    if (!more) {
      append(segments, body.size() % full_segment, 1);
    }
    append_page(out, {flags, 0, 0, segments, body});
  }
}

/// Gathers the three header packets, and leaves in `page` whatever follows them.
void take_headers(Page& page, std::vector<std::string>& packets) {
  while (packets.size() <= 3 && !page.segments.empty()) {
    const std::size_t length = static_cast<std::uint8_t>(page.segments[0]);
    packets.back() += page.body.substr(0, length);
    page.body.remove_prefix(length);
    page.segments.remove_prefix(1);
    page.flags &= ends_stream;
    if (length < full_segment) {
      packets.emplace_back();
    }
  }
}

}  // namespace

Result<VorbisStream> extract_vorbis(std::string_view file) {
  VorbisStream vorbis;
  std::optional<std::uint64_t> stream;
  std::vector<std::string> headers(1);
  while (auto page = take_page(file)) {
    if (!stream && page->body.starts_with("\x01vorbis")) {
      stream = page->stream;
    }
    if (vorbis.complete) {
      vorbis.followed = vorbis.followed || (page->flags & starts_stream) != 0;
      continue;
    }
    if (page->stream != stream) {
      continue;
    }
    if (headers.size() <= 3) {
      take_headers(*page, headers);
      if (headers.size() > 3) {
        append_packet(vorbis.pages, headers[0], starts_stream);
        append_packet(vorbis.pages, std::string("\x03vorbis") + std::string(8, '\0') + '\1', 0);
        append_packet(vorbis.pages, headers[2], 0);
      }
    }
    if (!page->segments.empty()) {
      append_page(vorbis.pages, *page);
    }
    if (page->granule != no_granule) {
      vorbis.first_granule = vorbis.first_granule != 0 ? vorbis.first_granule : page->granule;
      vorbis.last_granule = page->granule;
    }
    vorbis.complete = (page->flags & ends_stream) != 0;
  }
  if (headers.size() <= 3) {
    return Error{"the Ogg Vorbis file is cut off or damaged in its header"};
  }
  return vorbis;
}

}  // namespace quern
