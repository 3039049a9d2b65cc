// Grains as CSV, out and in.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/score/piece.h"

namespace quern {

/// The first line: time, stream, and every lane. Like each row, it ends in a line feed.
std::string grain_list_header();
/// Time has 9 decimals, and the other numbers read back exactly.
void append_grain_row(std::string& csv, const Grain& grain);
/// The header and the rows, in the order given.
std::string print_grain_list(std::span<const Grain> grains);

/// Reads a list as Quern or a spreadsheet saves it, in any encoding that a text file has. Sources,
/// envelopes, speakers and master come from `patch`. An error starts with its line.
Result<Piece> piece_from_grain_list(std::string_view bytes,
                                    const Patch& patch = plain_score_patch(),
                                    Warnings* warnings = nullptr);

}  // namespace quern
