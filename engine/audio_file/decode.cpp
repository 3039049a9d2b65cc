#include "engine/audio_file/decode.h"

#include "engine/audio_file/decoders.h"
#include "engine/audio_file/sound_format.h"
#include "engine/base/limits.h"

namespace quern {
namespace {

Status decode_as(SoundFormat format, std::string_view file, SoundBuilder& sound) {
  switch (format) {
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

Result<Audio> decode_sound(std::string_view bytes, Warnings& warnings, const Progress& progress) {
  if (bytes.empty()) {
    return Error{"the file is empty"};
  }
  if (skip_id3_tags(bytes).empty()) {
    return Error{"the file is cut off in its tags, before its first sample"};
  }
  SoundBuilder sound(bytes.size(), warnings, progress);
  QUERN_TRY(decode_as(sound_format(bytes), skip_id3_tags(bytes), sound));
  return sound.finish();
}

std::uint64_t claimed_samples(std::string_view bytes) {
  Warnings ignored;
  const Progress stop_at_once = [](double) { return false; };
  SoundBuilder sound(bytes.size(), ignored, stop_at_once);
  (void)decode_as(sound_format(bytes), skip_id3_tags(bytes), sound);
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
