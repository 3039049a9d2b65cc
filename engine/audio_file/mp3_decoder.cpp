#include <algorithm>
#include <optional>
#include <vector>

#include "engine/audio_file/bytes.h"
#include "engine/audio_file/codecs.h"
#include "engine/audio_file/decoders.h"
#include "engine/audio_file/mpeg_frames.h"
#include "engine/base/limits.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;
using binary::slice;
using codecs::Mp3Frame;
using codecs::Mp3Reader;

/// What an encoder says about the stream in a silent first frame.
struct EncoderNote {
  std::uint64_t mp3_frames = 0;  ///< 0: not given.
  std::uint64_t lead_in = 0;     ///< Frames of sound that were not in the original.
  std::uint64_t padding = 0;     ///< The same, at the end.
};

/// A picture in a tag may resemble frames, and in free format any tag would hide the last one.
std::string_view without_final_tags(std::string_view file) {
  constexpr std::size_t id3v1_bytes = 128;
  constexpr std::size_t ape_footer_bytes = 32;
  if (file.size() >= id3v1_bytes && file.substr(file.size() - id3v1_bytes).starts_with("TAG")) {
    file.remove_suffix(id3v1_bytes);
  }
  const std::string_view footer = slice(file, file.size() - ape_footer_bytes);
  if (footer.starts_with("APETAGEX")) {
    const bool has_header = number(footer, 20, 4) >> 31 != 0;
    const std::uint64_t tag_bytes = number(footer, 12, 4) + (has_header ? ape_footer_bytes : 0);
    file = slice(file, 0, file.size() - tag_bytes);
  }
  return file;
}

/// What to hand the decoder next. It takes frames for noise if anything but a frame follows within
/// the next ten, so such a run is handed over alone.
std::string_view next_input(std::string_view stream) {
  constexpr int look_ahead = 11;
  std::size_t end = 0;
  for (int run = 0; run < look_ahead; ++run) {
    const std::size_t frame_bytes = mpeg_frame_bytes(slice(stream, end));
    if (frame_bytes == 0) {
      return run > 0 ? slice(stream, 0, end) : stream;
    }
    end += frame_bytes;
  }
  return stream;
}

std::optional<EncoderNote> read_encoder_note(std::string_view frame) {
  constexpr std::uint64_t decoder_delay = 529;
  const std::size_t at = std::min(frame.find("Xing"), frame.find("Info"));
  const std::uint64_t fields = at < frame.size() ? number(frame, at + 4, 4, Order::big) : 0;
  if (fields == 0 || fields > 15) {
    return std::nullopt;
  }
  EncoderNote note;
  note.mp3_frames = (fields & 1) != 0 ? number(frame, at + 8, 4, Order::big) : 0;
  const std::uint64_t field_bytes =
      (fields & 1) * 4 + (fields >> 1 & 1) * 4 + (fields >> 2 & 1) * 100 + (fields >> 3) * 4;
  const std::string_view lame = slice(frame, at + 8 + field_bytes);
  if (lame.starts_with("LAME") || lame.starts_with("Lav")) {
    const std::uint64_t gaps = number(lame, 21, 3, Order::big);
    note.lead_in = (gaps >> 12) + decoder_delay;
    note.padding = std::max(gaps & 0xfff, decoder_delay) - decoder_delay;
  }
  return note;
}

struct Survey {
  std::uint64_t frames = 0;
  int channels = 1;
  bool ends_within_frame = false;
};

/// Measures the stream without decoding it.
Survey survey(std::string_view stream, int rate) {
  Survey found;
  Mp3Reader reader;
  while (found.frames <= 2 * limits::samples_in_sound) {
    const Mp3Frame frame = reader.read(next_input(stream), nullptr);
    if (frame.bytes == 0) {
      found.ends_within_frame = stream.starts_with('\xff');
      break;
    }
    stream = slice(stream, frame.bytes);
    if (frame.rate == rate) {
      found.frames += frame.frames;
      found.channels = std::max(found.channels, frame.channels);
    }
  }
  return found;
}

/// Files joined end to end may mix mono with stereo.
void double_mono(std::span<float> samples) {
  for (std::size_t i = samples.size(); i-- > 0;) {
    samples[i] = samples[i / 2];
  }
}

}  // namespace

Status decode_mp3(const FileView& file, SoundBuilder& sound) {
  std::string room;
  std::string_view stream = without_final_tags(file.load(room));
  const Mp3Frame first = Mp3Reader().read(next_input(stream), nullptr);
  if (first.bytes == 0) {
    return Error{"the MP3 file is cut off or damaged before its first sample"};
  }
  const std::optional<EncoderNote> found = read_encoder_note(slice(stream, 0, first.bytes));
  if (found) {
    stream = slice(stream, first.bytes);
  }
  const EncoderNote note = found.value_or(EncoderNote{});
  const Survey whole = survey(stream, first.rate);
  const std::uint64_t coded_frames = std::max(whole.frames, note.mp3_frames * first.frames);
  const std::uint64_t frames = coded_frames - std::min(coded_frames, note.lead_in + note.padding);
  const auto channels = static_cast<std::size_t>(whole.channels);
  QUERN_TRY(sound.start(first.rate, channels, frames));
  if (whole.ends_within_frame) {
    sound.mark_cut_off();
  }

  Mp3Reader reader;
  std::vector<float> buffer(Mp3Reader::most_samples);
  auto to_skip = static_cast<std::size_t>(note.lead_in);
  while (!sound.full()) {
    const Mp3Frame frame = reader.read(next_input(stream), buffer.data());
    if (frame.bytes == 0) {
      break;
    }
    stream = slice(stream, frame.bytes);
    if (frame.rate != first.rate || frame.channels > whole.channels) {
      sound.mark_cut_off();
      continue;
    }
    const std::span<float> samples = std::span(buffer).first(frame.frames * channels);
    if (frame.channels < whole.channels) {
      double_mono(samples);
    }
    const std::size_t skipped = std::min(to_skip, frame.frames);
    to_skip -= skipped;
    QUERN_TRY(sound.append(samples.subspan(skipped * channels)));
  }
  return {};
}

}  // namespace quern
