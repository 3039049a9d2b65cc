#include "engine/audio_file/wav_writer.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "engine/audio_file/chunks.h"
#include "engine/audio_file/sound_format.h"
#include "engine/audio_file/wav_tags.h"
#include "engine/base/bits.h"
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

}  // namespace

WavWriter::WavWriter(WavSpec spec, std::optional<std::uint64_t> frames, ByteSink sink)
    : spec_(std::move(spec)), frames_(frames), sink_(std::move(sink)), open_ended_(!frames) {}

std::string WavWriter::header() const { return header_bytes(spec_, frames_, open_ended_); }

Status WavWriter::start() { return std::exchange(started_, true) ? Status{} : sink_(header()); }

std::int32_t WavWriter::quantise(float sample, std::uint64_t index) {
  const double full_scale = spec_.format == SampleFormat::s16 ? 0x1p15 : 0x1p23;
  if (sample == 0 || std::isnan(sample)) {
    return 0;
  }
  clipped_samples_ += std::abs(sample) > 1 ? 1 : 0;
  double steps = sample * full_scale;
  if (spec_.format == SampleFormat::s16) {
    const std::uint64_t bits = random_bits(dither_key, index);
    steps += (static_cast<double>(static_cast<std::uint32_t>(bits)) -
              static_cast<double>(static_cast<std::uint32_t>(bits >> 32))) *
             0x1p-32;
  }
  // Shifted above zero, where the conversion's truncation rounds down.
  const double raised = std::clamp(steps + full_scale + 0.5, 0.0, 2 * full_scale - 1);
  return static_cast<std::int32_t>(raised) - static_cast<std::int32_t>(full_scale);
}

Status WavWriter::write_strided(std::span<const float* const> channels, std::size_t stride,
                                std::size_t frames) {
  QUERN_TRY(start());
  const std::size_t width = sample_bytes(spec_.format);
  // Each sample is stored as four bytes, and the next one covers those to spare.
  buffer_.resize(frames * channels.size() * width + 4);
  char* out = buffer_.data();
  std::uint64_t index = frames_written_ * channels.size();
  for (std::size_t i = 0; i < frames; ++i) {
    for (const float* channel : channels) {
      const float sample = channel[i * stride];
      const auto word = spec_.format == SampleFormat::f32
                            ? bits_as<std::uint32_t>(sample)
                            : static_cast<std::uint32_t>(quantise(sample, index++));
      for (int k = 0; k < 4; ++k) {
        out[k] = static_cast<char>(word >> (8 * k));
      }
      out += width;
    }
  }
  frames_written_ += frames;
  return sink_(std::string_view(buffer_).substr(0, buffer_.size() - 4));
}

Status WavWriter::write(std::span<const float* const> channels, std::size_t frames) {
  return write_strided(channels, 1, frames);
}

Status WavWriter::write_interleaved(std::span<const float> samples) {
  const auto count = static_cast<std::size_t>(spec_.channels);
  if (samples.size() < count) {
    return {};
  }
  std::vector<const float*> channels;
  for (std::size_t c = 0; c < count; ++c) {
    channels.push_back(&samples[c]);
  }
  return write_strided(channels, count, samples.size() / count);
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

std::optional<std::string> link_in_wav(std::string_view bytes) {
  if (sound_format(bytes) != SoundFormat::wav) {
    return std::nullopt;
  }
  ChunkReader chunks(bytes);
  while (const auto found = chunks.next()) {
    const std::string_view list = found->id == "LIST" ? found->body() : "";
    if (const std::size_t at = list.find(link_label); at != std::string_view::npos) {
      const std::string_view link = list.substr(at + link_label.size());
      return std::string(link.substr(0, link.find('\0')));
    }
  }
  return std::nullopt;
}

}  // namespace quern
