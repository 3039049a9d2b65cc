// The numbers by which a WAV file says how its samples are coded.
#pragma once

#include <cstdint>

namespace quern::wav_tag {

inline constexpr std::uint16_t pcm = 1;
inline constexpr std::uint16_t ms_adpcm = 2;
inline constexpr std::uint16_t floating = 3;
inline constexpr std::uint16_t a_law = 6;
inline constexpr std::uint16_t mu_law = 7;
inline constexpr std::uint16_t ima_adpcm = 0x11;
inline constexpr std::uint16_t mp3 = 0x55;
inline constexpr std::uint16_t extensible = 0xfffe;

}  // namespace quern::wav_tag
