// The header is read here and not by miniaudio, which lacks several of AIFC's codings, loses its
// place after an odd COMM chunk, and needs that chunk to come first.
#include <algorithm>
#include <array>
#include <cmath>

#include "engine/audio_file/chunks.h"
#include "engine/audio_file/decoders.h"
#include "engine/audio_file/sample_data.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;
using binary::slice;

struct Compression {
  std::string_view name;
  Coding coding;
  std::size_t width = 0;  ///< Bytes for each channel. 0: as the header says.
  Order order = Order::big;
};

constexpr std::array compressions{
    Compression{"none", Coding::signed_integer},
    Compression{"twos", Coding::signed_integer},
    Compression{"sowt", Coding::signed_integer, 0, Order::little},
    Compression{"in24", Coding::signed_integer, 3},
    Compression{"in32", Coding::signed_integer, 4},
    Compression{"42ni", Coding::signed_integer, 3, Order::little},
    Compression{"23ni", Coding::signed_integer, 4, Order::little},
    Compression{"raw ", Coding::unsigned_integer},
    Compression{"fl32", Coding::floating, 4},
    Compression{"fl64", Coding::floating, 8},
    Compression{"alaw", Coding::a_law, 1},
    Compression{"ulaw", Coding::mu_law, 1},
    Compression{"ima4", Coding::apple_adpcm, 34},
};

/// A positive 80-bit float.
double extended_float(std::string_view bytes) {
  const int exponent = static_cast<int>(number(bytes, 0, 2, Order::big)) - 16383;
  return std::ldexp(static_cast<double>(number(bytes, 2, 8, Order::big)), exponent - 63);
}

Result<SampleLayout> read_common(std::string_view common, bool compressed) {
  std::string name(compressed ? slice(common, 18, 4) : "none");
  for (char& c : name) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c >= ' ' && c <= '~' ? c : '?';
  }
  const auto* found = std::find_if(compressions.data(), compressions.data() + compressions.size(),
                                   [&](const Compression& known) { return known.name == name; });
  if (found == compressions.data() + compressions.size()) {
    return Error{"this AIFC file is compressed in a way that Quern does not read (\"" + name +
                 "\"): convert it to PCM or FLAC"};
  }
  SampleLayout layout;
  layout.coding = found->coding;
  layout.order = found->order;
  layout.channels = static_cast<std::size_t>(number(common, 0, 2, Order::big));
  layout.rate = extended_float(slice(common, 8, 10));
  const auto stated_width = static_cast<std::size_t>(number(common, 6, 2, Order::big) + 7) / 8;
  layout.block_bytes = layout.channels * (found->width != 0 ? found->width : stated_width);
  // Apple's ADPCM counts packets here.
  if (const auto frames = number(common, 2, 4, Order::big);
      frames > 0 && layout.coding != Coding::apple_adpcm) {
    layout.frames = frames;
  }
  return layout;
}

}  // namespace

Status decode_aiff(const FileView& file, SoundBuilder& sound) {
  ChunkReader chunks(file);
  std::string common;
  std::optional<SampleData> data;
  while (const auto chunk = chunks.next()) {
    if (chunk->id == "COMM") {
      common = chunk->body().head(22);  // Up to the end of the compression's name.
    } else if (chunk->id == "SSND" && !data) {
      const std::uint64_t start = 8 + number(chunk->rest.head(4), 0, 4, Order::big);
      data = {chunk->rest.slice(start), std::max(chunk->claimed_bytes, start) - start,
              chunk->claimed_bytes >= start && chunks.at_boundary()};
    }
    if (data && !common.empty()) {
      break;
    }
  }
  if (common.size() < 18 || !data) {
    return Error{std::string("the AIFF file is cut off or damaged: it has no ") +
                 (common.size() < 18 ? "COMM" : "SSND") + " chunk"};
  }
  const auto layout = read_common(common, file.slice(8).head(4) == "AIFC");
  QUERN_TRY(layout);
  return decode_samples(*layout, *data, sound);
}

}  // namespace quern
