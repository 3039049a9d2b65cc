// One function for each format. Each starts the builder and feeds it. MP3 and Vorbis files, which
// are small for their length, are loaded whole.
#pragma once

#include "engine/audio_file/sound_builder.h"
#include "engine/base/file_view.h"

namespace quern {

Status decode_wav(const FileView& file, SoundBuilder& sound);
Status decode_aiff(const FileView& file, SoundBuilder& sound);
Status decode_flac(const FileView& file, SoundBuilder& sound);
Status decode_mp3(const FileView& file, SoundBuilder& sound);
Status decode_vorbis(const FileView& file, SoundBuilder& sound);

}  // namespace quern
