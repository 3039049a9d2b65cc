#include <vector>

#include "engine/audio_file/codecs.h"
#include "engine/audio_file/decoders.h"
#include "engine/base/limits.h"

namespace quern {
namespace {

/// For a file that was written to a pipe. It keeps nothing, and stops once past the limit.
std::uint64_t count_frames(const FileView& file, std::span<float> buffer) {
  codecs::FlacReader flac(file);
  std::uint64_t samples = 0;
  while (samples <= limits::samples_in_sound) {
    const std::size_t read = flac.read(buffer).size();
    if (read == 0) {
      break;
    }
    samples += read;
  }
  return samples / flac.channels();
}

}  // namespace

Status decode_flac(const FileView& file, SoundBuilder& sound) {
  codecs::FlacReader flac(file);
  if (!flac.is_open()) {
    return Error{"the FLAC file is cut off or damaged in its header"};
  }
  if (flac.bits() > 24) {
    return Error{"FLAC of more than 24 bits cannot be read: convert it to WAV"};
  }
  std::vector<float> buffer(std::size_t{4096} * flac.channels());
  const std::uint64_t claimed = flac.claimed_frames();
  QUERN_TRY(sound.start(flac.rate(), flac.channels(),
                        claimed != 0 ? claimed : count_frames(file, buffer)));
  while (!sound.full()) {
    const std::span<float> samples = flac.read(buffer);
    if (samples.empty()) {
      break;
    }
    QUERN_TRY(sound.append(samples));
  }
  return {};
}

}  // namespace quern
