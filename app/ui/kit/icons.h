// The icons of the Lucide font that the build keeps. Each goes into any text. To add one, take its
// code point from build/fonts/codepoints.json.
#pragma once

#include <string_view>

namespace quern::ui::icon {

inline constexpr std::string_view bookmark = "\uE060";
inline constexpr std::string_view check = "\uE06C";
inline constexpr std::string_view close = "\uE1B2";
inline constexpr std::string_view copy = "\uE09E";
inline constexpr std::string_view dice = "\uE2C5";
inline constexpr std::string_view down = "\uE06D";
inline constexpr std::string_view download = "\uE0B2";
inline constexpr std::string_view error = "\uE077";
inline constexpr std::string_view fit = "\uE113";
inline constexpr std::string_view folder = "\uE247";
inline constexpr std::string_view freeze = "\uE165";
inline constexpr std::string_view grains = "\uE412";
inline constexpr std::string_view info = "\uE0F9";
inline constexpr std::string_view keyboard = "\uE284";
inline constexpr std::string_view lanes = "\uE068";
inline constexpr std::string_view left = "\uE06E";
inline constexpr std::string_view library = "\uE100";
inline constexpr std::string_view link = "\uE102";
inline constexpr std::string_view listen = "\uE0F1";
inline constexpr std::string_view lock = "\uE10B";
inline constexpr std::string_view loop = "\uE146";
inline constexpr std::string_view microphone = "\uE118";
inline constexpr std::string_view midi = "\uE4E3";
inline constexpr std::string_view more = "\uE0B6";
inline constexpr std::string_view music = "\uE122";
inline constexpr std::string_view mutate = "\uE357";
inline constexpr std::string_view mute = "\uE1AC";
inline constexpr std::string_view paste = "\uE3E8";
inline constexpr std::string_view pause = "\uE12E";
inline constexpr std::string_view pencil = "\uE1F9";
inline constexpr std::string_view piano = "\uE561";
inline constexpr std::string_view play = "\uE13C";
inline constexpr std::string_view plus = "\uE13D";
inline constexpr std::string_view redo = "\uE2A0";
inline constexpr std::string_view reset = "\uE148";
inline constexpr std::string_view right = "\uE06F";
inline constexpr std::string_view save = "\uE14D";
inline constexpr std::string_view sliders = "\uE29A";
inline constexpr std::string_view sound = "\uE55A";
inline constexpr std::string_view stop = "\uE167";
inline constexpr std::string_view streams = "\uE529";
inline constexpr std::string_view trash = "\uE18E";
inline constexpr std::string_view undo = "\uE2A1";
inline constexpr std::string_view unlock = "\uE10C";
inline constexpr std::string_view up = "\uE070";
inline constexpr std::string_view warning = "\uE193";
inline constexpr std::string_view zoom_in = "\uE1B6";
inline constexpr std::string_view zoom_out = "\uE1B7";

}  // namespace quern::ui::icon
