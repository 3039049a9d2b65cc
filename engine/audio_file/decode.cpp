#include "engine/audio_file/decode.h"

#include "engine/audio_file/decoders.h"
#include "engine/audio_file/sound_format.h"
#include "engine/base/limits.h"

namespace quern {
namespace {

Status decode_into(SoundBuilder& sound, const FileView& tagged) {
  const FileView file = skip_id3_tags(tagged);
  if (file.empty()) {
    return Error{tagged.empty() ? "the file is empty"
                                : "the file is cut off in its tags, before its first sample"};
  }
  switch (const SoundFormat format = sound_format(file)) {
    case SoundFormat::wav:
      return decode_wav(file, sound);
    case SoundFormat::aiff:
      return decode_aiff(file, sound);
    case SoundFormat::flac:
      return decode_flac(file, sound);
    case SoundFormat::mp3:
      return decode_mp3(file, sound);
    case SoundFormat::vorbis:
      return decode_vorbis(file, sound);
    case SoundFormat::unknown:
      return Error{"this is not a sound file (Quern reads WAV, AIFF, FLAC, MP3 and Ogg Vorbis)"};
    default:
      return Error{std::string(sound_format_name(format)) +
                   " can be decoded only by a browser: convert it to WAV or FLAC"};
  }
}

}  // namespace

Result<Audio> decode_sound(const FileView& file, Warnings& warnings, const Progress& progress) {
  SoundBuilder sound(file.size(), warnings, progress);
  QUERN_TRY(decode_into(sound, file));
  return sound.finish();
}

Status decode_sound_in_pieces(const FileView& file, const AudioSink& sink, Warnings& warnings,
                              const Progress& progress) {
  SoundBuilder sound(file.size(), warnings, progress, sink);
  QUERN_TRY(decode_into(sound, file));
  const Result<Audio> last = sound.finish();
  QUERN_TRY(last);
  if (last->frames() > 0) {
    sink(*last);
  }
  return {};
}

std::uint64_t claimed_samples(const FileView& file) {
  Warnings ignored;
  const Progress stop_at_once = [](double) { return false; };
  SoundBuilder sound(file.size(), ignored, stop_at_once);
  (void)decode_into(sound, file);
  return sound.claimed_samples();
}

Status check_sound_length(std::uint64_t samples) {
  if (samples > limits::samples_in_sound) {
    return Error{"the sound is too long: the limit is " + std::to_string(limits::samples_in_sound) +
                 " samples over all its channels (23 minutes of stereo at 48 kHz)"};
  }
  return {};
}

Status check_total_length(std::uint64_t samples) {
  if (samples > limits::samples_in_patch) {
    return Error{"the sounds are too long together: the limit is " +
                 std::to_string(limits::samples_in_patch) +
                 " samples (46 minutes of stereo at 48 kHz)"};
  }
  return {};
}

}  // namespace quern
