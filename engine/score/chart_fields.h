// The numbers of each SOM-G operator, with the values they may take.
#pragma once

#include <array>
#include <string_view>

#include "engine/base/limits.h"
#include "engine/grain/parameters.h"
#include "engine/score/chart.h"
#include "engine/score/image.h"

namespace quern::chart_fields {

struct Field {
  std::string_view name;
  Range allowed;
  bool whole = false;
};

inline constexpr Range times{-score_image::furthest_seconds, score_image::furthest_seconds};
inline constexpr Range any{-1e12, 1e12};
inline constexpr Range factors{1e-9, 1e9};
inline constexpr Range not_negative{0, 1e12};

inline constexpr std::array<Field, 6> val{{
    {"t1 (the start in seconds)", times},
    {"t2 (the end in seconds)", any},
    {"the sample rate", {limits::lowest_rate, limits::highest_rate}, true},
    {"T (the time factor)", factors},
    {"Tr (the transposition factor)", factors},
    {"N (the amplitude factor)", any},
}};

inline constexpr std::array<Field, 2> frm{{
    {"the point's height y", any},
    {"the point's place x", {0, chart_envelope_span}},
}};

inline constexpr std::array<Field, 2> esp{{
    {"the harmonic's order", {1, limits::highest_harmonic}, true},
    {"the harmonic's amplitude", any},
}};

inline constexpr std::array<Field, 6> grain{{
    {"td (the wait in ms)", any},
    {"fb (the frequency ratio)", not_negative},
    {"I (the intensity)", any},
    {"d (the length in ms)", any},
    {"fi (the phase in degrees)", any},
    {"o (the place from left to right)", {0, 1}},
}};

inline constexpr std::array<Field, 2> exe{{
    {"ta (the block's start in seconds)", any},
    {"tb (the block's end in seconds)", any},
}};

inline constexpr std::array<Field, 4> note{{
    {"the note's start in seconds", any},
    {"the note's duration in seconds", not_negative},
    {"the note's frequency in Hz", not_negative},
    {"the note's amplitude", any},
}};

}  // namespace quern::chart_fields
