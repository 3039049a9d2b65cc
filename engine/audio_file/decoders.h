// One function for each format. Each starts the builder and feeds it.
#pragma once

#include <string_view>

#include "engine/audio_file/sound_builder.h"

namespace quern {

Status decode_wav(std::string_view file, SoundBuilder& sound);
Status decode_aiff(std::string_view file, SoundBuilder& sound);
Status decode_flac(std::string_view file, SoundBuilder& sound);
Status decode_mp3(std::string_view file, SoundBuilder& sound);
Status decode_vorbis(std::string_view file, SoundBuilder& sound);

}  // namespace quern
