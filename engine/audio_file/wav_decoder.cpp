// The header is read here and not by miniaudio, which gives up on unset lengths and missing
// padding.
#include "engine/audio_file/chunks.h"
#include "engine/audio_file/decoders.h"
#include "engine/audio_file/sample_data.h"
#include "engine/audio_file/wav_tags.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;

constexpr std::size_t longest_format_bytes = 40;

std::uint64_t format_tag(std::string_view format, Order order) {
  const std::uint64_t tag = number(format, 0, 2, order);
  return tag == wav_tag::extensible ? number(format, 24, 2, order) : tag;
}

Result<SampleLayout> read_format(std::string_view format, Order order) {
  SampleLayout layout;
  layout.order = order;
  layout.channels = static_cast<std::size_t>(number(format, 2, 2, order));
  layout.rate = static_cast<double>(number(format, 4, 4, order));
  const auto stated_block_bytes = static_cast<std::size_t>(number(format, 12, 2, order));
  const auto width = static_cast<std::size_t>(number(format, 14, 2, order) + 7) / 8;
  // The block size tells where 24 bits sit in 4 bytes. Otherwise the bits are the safer guide.
  const bool padded = width == 3 && stated_block_bytes == 4 * layout.channels;
  layout.block_bytes = layout.channels * (padded ? 4 : width);

  switch (const std::uint64_t tag = format_tag(format, order)) {
    case wav_tag::pcm:
      layout.coding = width == 1 ? Coding::unsigned_integer : Coding::signed_integer;
      break;
    case wav_tag::floating:
      layout.coding = Coding::floating;
      break;
    case wav_tag::a_law:
    case wav_tag::mu_law:
      layout.coding = tag == wav_tag::a_law ? Coding::a_law : Coding::mu_law;
      layout.block_bytes = layout.channels;
      break;
    case wav_tag::ms_adpcm:
    case wav_tag::ima_adpcm:
      layout.coding = tag == wav_tag::ms_adpcm ? Coding::ms_adpcm : Coding::ima_adpcm;
      layout.block_bytes = stated_block_bytes;
      break;
    default:
      return Error{"this WAV file is compressed in a way that Quern does not read (format " +
                   std::to_string(tag) + "): convert it to PCM or FLAC"};
  }
  return layout;
}

}  // namespace

Status decode_wav(const FileView& file, SoundBuilder& sound) {
  ChunkReader chunks(file);
  std::string format;
  std::optional<SampleData> data;
  std::optional<std::uint64_t> frames;
  while (const auto chunk = chunks.next()) {
    if (chunk->id == "fmt " && format.empty()) {
      format = chunk->body().head(longest_format_bytes);
    } else if (chunk->id == "fact") {
      frames = number(chunk->body().head(4), 0, 4, chunks.order());
    } else if (chunk->id == "data" && !data) {
      data = {chunk->rest, chunk->claimed_bytes, chunks.at_boundary()};
    }
    if (data && !format.empty()) {
      break;
    }
  }
  if (format.size() < 16 || !data) {
    return Error{std::string("the WAV file is cut off or damaged: it has no ") +
                 (format.size() < 16 ? "format" : "data") + " chunk"};
  }
  if (format_tag(format, chunks.order()) == wav_tag::mp3) {
    return decode_mp3(data->rest.slice(0, data->claimed_bytes), sound);
  }
  auto layout = read_format(format, chunks.order());
  QUERN_TRY(layout);
  if (layout->coding == Coding::ms_adpcm || layout->coding == Coding::ima_adpcm) {
    layout->frames = frames.value_or(0) > 0 ? frames : std::nullopt;
  }
  return decode_samples(*layout, *data, sound);
}

}  // namespace quern
