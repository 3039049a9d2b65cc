// Sound files to samples. The content decides the format, and every platform gets the same bits.
#pragma once

#include <cstdint>
#include <functional>

#include "engine/base/audio.h"
#include "engine/base/file_view.h"
#include "engine/base/progress.h"
#include "engine/base/result.h"

namespace quern {

/// Decodes the bytes of a WAV, RF64, Wave64, AIFF, AIFC, FLAC, MP3 or Ogg Vorbis file. A file that
/// is cut off gives what is there, and NaN and infinite samples become silence, each with a
/// warning. Neither errors nor warnings name the file: the caller adds that.
Result<Audio> decode_sound(const FileView& file, Warnings& warnings, const Progress& progress = {});

/// Takes the next few megabytes of a sound.
using AudioSink = std::function<void(const Audio& piece)>;

/// The same samples as decode_sound gives, in little memory.
Status decode_sound_in_pieces(const FileView& file, const AudioSink& sink, Warnings& warnings,
                              const Progress& progress = {});

/// The samples over all channels that a file claims to hold, found without decoding them. It is 0
/// for a file that cannot be read. The start of a file gives at most what the whole would.
std::uint64_t claimed_samples(const FileView& file);

/// Refuses a sound that is past the limit.
Status check_sound_length(std::uint64_t samples);
/// The same for all the sounds of a patch together.
Status check_total_length(std::uint64_t samples);

}  // namespace quern
