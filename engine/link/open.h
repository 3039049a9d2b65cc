// Opens whatever text a user gives.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/score/piece.h"

namespace quern {

/// Whether the text is a link, `seed:…` or `preset:…`, and so no file's name. A piece opened from
/// such a text must not open paths.
bool names_a_piece(std::string_view text);

/// Opens a patch's JSON, a chart, a link, `seed:N`, `seed:WORD` or `preset:NAME`, in any encoding.
Result<Piece> open_text(std::string_view text, Warnings* warnings = nullptr);

/// The fragment of a patch or a chart, from "#" on. A grain list has none.
Result<std::string> link_of(const Piece& piece);

}  // namespace quern
