// Every limit on what Quern accepts. Past one, the answer is a refusal that names it.
#pragma once

#include <cstddef>
#include <cstdint>

namespace quern::limits {

inline constexpr int streams = 16;
inline constexpr int sources = 256;
inline constexpr int envelopes = 64;
inline constexpr int speakers = 16;
inline constexpr int scenes = 16;
inline constexpr int midi_bindings = 256;
inline constexpr int notes_at_once = 16;

inline constexpr int steps = 64;
inline constexpr int curve_weights = 4096;
inline constexpr int keyframes = 1024;
inline constexpr int points = 4096;  // of an envelope or a mapping
inline constexpr int scale_degrees = 1024;
inline constexpr int wave_partials = 256;
inline constexpr int highest_harmonic = 1024;
inline constexpr int shaper_degree = 32;
inline constexpr std::size_t name_bytes = 255;

/// Counted by nominal duration, so the same grains are skipped at every sample rate.
inline constexpr int grains_at_once = 8192;
inline constexpr std::uint64_t grains_in_score = 100'000'000;

inline constexpr int sound_channels = 16;
inline constexpr std::uint64_t samples_in_sound = std::uint64_t{1} << 27;
inline constexpr std::uint64_t samples_in_patch = std::uint64_t{1} << 28;
inline constexpr double live_seconds = 60;

inline constexpr int lowest_rate = 8000;
inline constexpr int highest_rate = 192000;

inline constexpr std::size_t patch_bytes = std::size_t{4} << 20;
inline constexpr int patch_depth = 32;
inline constexpr std::size_t link_bytes = std::size_t{64} << 10;
inline constexpr std::size_t midi_bytes = std::size_t{16} << 20;
inline constexpr std::size_t score_bytes = std::size_t{256} << 20;

}  // namespace quern::limits
