#include "engine/audio_file/wav_writer.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>
#include <vector>

#include "engine/audio_file/chunks.h"
#include "engine/audio_file/sound_format.h"
#include "engine/audio_file/wav_tags.h"
#include "engine/dsp/random.h"

namespace quern {
namespace {

using binary::append;

constexpr std::uint64_t largest_size = 0xffffffff;  // Also stands for "see ds64" and "unknown".
constexpr std::size_t ds64_body_bytes = 28;
constexpr std::string_view link_label = "Quern link: ";
constexpr std::uint64_t dither_key = 0x717565726e;

std::size_t sample_bytes(SampleFormat format) {
  return format == SampleFormat::s16 ? 2 : format == SampleFormat::s24 ? 3 : 4;
}

std::size_t frame_bytes(const WavSpec& spec) {
  return sample_bytes(spec.format) * static_cast<std::size_t>(spec.channels);
}

std::string chunk(std::string_view id, std::string_view body) {
  std::string bytes(id);
  append(bytes, body.size(), 4);
  bytes += body;
  bytes.append(body.size() % 2, '\0');
  return bytes;
}

std::string format_chunk(const WavSpec& spec) {
  const bool extensible = spec.channels > 2;
  const bool floating = spec.format == SampleFormat::f32;
  const std::uint16_t tag = floating ? wav_tag::floating : wav_tag::pcm;
  const auto rate = static_cast<std::uint64_t>(spec.rate);
  std::string body;
  append(body, extensible ? wav_tag::extensible : tag, 2);
  append(body, static_cast<std::uint64_t>(spec.channels), 2);
  append(body, rate, 4);
  append(body, rate * frame_bytes(spec), 4);
  append(body, frame_bytes(spec), 2);
  append(body, 8 * sample_bytes(spec.format), 2);
  if (extensible) {
    append(body, 22, 2);
    append(body, 8 * sample_bytes(spec.format), 2);
    append(body, 0, 4);  // No speaker mask: a ring is not a cinema layout, and has no subwoofer.
    append(body, tag, 4);
    append(body, 0x00100000, 4);  // The rest of the GUID that every format tag shares.
    append(body, 0x719b3800aa000080, 8);
  } else if (floating) {
    append(body, 0, 2);
  }
  return chunk("fmt ", body);
}

/// An ordinary comment, which other programs show and keep.
std::string link_chunk(const WavSpec& spec) {
  if (spec.link.empty()) {
    return {};
  }
  return chunk("LIST", "INFO" + chunk("ICMT", std::string(link_label) + spec.link + '\0'));
}

/// Everything before the samples. A file of known length has its link after them, so that simple
/// readers find the samples where they expect. An open-ended one keeps room for a ds64 chunk.
std::string header_bytes(const WavSpec& spec, std::optional<std::uint64_t> frames,
                         bool open_ended) {
  std::string chunks = format_chunk(spec);
  if (spec.format == SampleFormat::f32) {
    std::string count;
    append(count, std::min(frames.value_or(largest_size), largest_size), 4);
    chunks += chunk("fact", count);
  }
  const std::uint64_t data_bytes = frames.value_or(0) * frame_bytes(spec);
  std::uint64_t riff_bytes =
      4 + chunks.size() + link_chunk(spec).size() + 8 + data_bytes + data_bytes % 2;
  if (open_ended || riff_bytes >= largest_size) {
    riff_bytes += 8 + ds64_body_bytes;
  }
  const bool rf64 = riff_bytes >= largest_size;
  const bool sizes_fit = frames && !rf64;

  std::string bytes = rf64 ? "RF64" : "RIFF";
  append(bytes, sizes_fit ? riff_bytes : largest_size, 4);
  bytes += "WAVE";
  if (rf64) {
    std::string sizes;
    append(sizes, riff_bytes, 8);
    append(sizes, data_bytes, 8);
    append(sizes, frames.value_or(0), 8);
    append(sizes, 0, 4);
    bytes += chunk("ds64", sizes);
  } else if (open_ended) {
    bytes += chunk("JUNK", std::string(ds64_body_bytes, '\0'));
  }
  bytes += chunks + (open_ended ? link_chunk(spec) : "") + "data";
  append(bytes, sizes_fit ? data_bytes : largest_size, 4);
  return bytes;
}

std::string trailer_bytes(const WavSpec& spec, std::uint64_t frames, bool open_ended) {
  const auto padding = static_cast<std::size_t>(frames * frame_bytes(spec) % 2);
  return std::string(padding, '\0') + (open_ended ? "" : link_chunk(spec));
}

/// Rounds to whole steps, after adding `dither` steps. Silence and NaN give 0. It has no branches,
/// so that the compiler can use vectors. Returns how many samples were past full scale.
std::uint32_t quantise(const float* samples, const double* dither, double full_scale,
                       std::span<std::int32_t> out) {
  std::uint32_t clipped = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    const float size = std::abs(samples[i]);
    // Shifted above zero, where the conversion's truncation rounds down.
    const double raised = samples[i] * full_scale + dither[i] + full_scale + 0.5;
    const double held = std::min(std::max(0.0, raised), 2 * full_scale - 1);
    const auto steps = static_cast<std::int32_t>(held) - static_cast<std::int32_t>(full_scale);
    out[i] = size > 0 ? steps : 0;
    clipped += size > 1 ? 1 : 0;
  }
  return clipped;
}

/// Triangular, from −1 to 1, for every `stride`th sample of the file from `first` on.
void draw_dither(std::uint64_t first, std::uint64_t stride, std::span<double> out) {
  // Vectors of 128 bits are slow to multiply 64-bit numbers.
#pragma clang loop vectorize(disable)
  for (std::size_t i = 0; i < out.size(); ++i) {
    const std::uint64_t bits = random_bits(dither_key, first + i * stride);
    const auto difference =
        static_cast<std::int64_t>(bits & 0xffffffff) - static_cast<std::int64_t>(bits >> 32);
    out[i] = static_cast<double>(difference) * 0x1p-32;
  }
}

/// Stores the low `Width` bytes of each sample, `stride` bytes apart.
template <std::size_t Width, typename Sample>
void interleave(const Sample* samples, std::size_t frames, char* out, std::size_t stride) {
  static_assert(std::endian::native == std::endian::little);
  for (std::size_t i = 0; i < frames; ++i) {
    std::memcpy(out + i * stride, samples + i, Width);
  }
}

}  // namespace

WavWriter::WavWriter(WavSpec spec, std::optional<std::uint64_t> frames, ByteSink sink)
    : spec_(std::move(spec)), frames_(frames), sink_(std::move(sink)), open_ended_(!frames) {}

std::string WavWriter::header() const { return header_bytes(spec_, frames_, open_ended_); }

Status WavWriter::start() { return std::exchange(started_, true) ? Status{} : sink_(header()); }

Status WavWriter::write(std::span<const float* const> channels, std::size_t frames) {
  QUERN_TRY(start());
  const std::size_t count = channels.size();
  const std::size_t width = sample_bytes(spec_.format);
  buffer_.resize(frames * count * width);
  dither_.resize(frames);
  steps_.resize(frames);
  for (std::size_t c = 0; c < count; ++c) {
    char* out = buffer_.data() + c * width;
    if (spec_.format == SampleFormat::f32) {
      interleave<4>(channels[c], frames, out, count * width);
    } else if (spec_.format == SampleFormat::s24) {
      clipped_samples_ += quantise(channels[c], dither_.data(), 0x1p23, steps_);
      interleave<3>(steps_.data(), frames, out, count * width);
    } else {
      draw_dither(frames_written_ * count + c, count, dither_);
      clipped_samples_ += quantise(channels[c], dither_.data(), 0x1p15, steps_);
      interleave<2>(steps_.data(), frames, out, count * width);
    }
  }
  frames_written_ += frames;
  return sink_(buffer_);
}

Status WavWriter::finish() {
  QUERN_TRY(start());
  if (frames_.value_or(frames_written_) != frames_written_) {
    return Error{"the WAV file did not get as many samples as its header says"};
  }
  frames_ = frames_written_;
  return sink_(trailer_bytes(spec_, frames_written_, open_ended_));
}

std::uint64_t wav_file_bytes(const WavSpec& spec, std::uint64_t frames) {
  return header_bytes(spec, frames, false).size() + frames * frame_bytes(spec) +
         trailer_bytes(spec, frames, false).size();
}

std::string encode_wav(const Audio& audio, SampleFormat format, std::string link) {
  const WavSpec spec{static_cast<int>(std::lround(audio.rate)),
                     static_cast<int>(audio.channels.size()), format, std::move(link)};
  std::string file;
  file.reserve(static_cast<std::size_t>(wav_file_bytes(spec, audio.frames())));
  WavWriter writer(spec, audio.frames(), [&](std::string_view bytes) {
    file += bytes;
    return Status{};
  });
  constexpr std::size_t block_frames = 16384;
  std::vector<const float*> channels(audio.channels.size());
  for (std::size_t at = 0; at < audio.frames(); at += block_frames) {
    for (std::size_t c = 0; c < channels.size(); ++c) {
      channels[c] = &audio.channels[c][at];
    }
    (void)writer.write(channels, std::min(block_frames, audio.frames() - at));
  }
  (void)writer.finish();  // This sink never fails.
  return file;
}

std::optional<std::string> link_in_wav(const FileView& file) {
  if (sound_format(file) != SoundFormat::wav) {
    return std::nullopt;
  }
  ChunkReader chunks(skip_id3_tags(file));
  std::string room;
  while (const auto found = chunks.next()) {
    const std::string_view list = found->id == "LIST" ? found->body().load(room) : "";
    if (const std::size_t at = list.find(link_label); at != std::string_view::npos) {
      const std::string_view link = list.substr(at + link_label.size());
      return std::string(link.substr(0, link.find('\0')));
    }
  }
  return std::nullopt;
}

}  // namespace quern
