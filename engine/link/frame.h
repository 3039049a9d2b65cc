// What surrounds a link's content: its kind, its length and its check. Every version keeps this
// frame, so that any Quern can tell a damaged link from a newer one.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/link/digit_coder.h"

namespace quern::links {

/// Letters and digits alone: Markdown and chat apps give "_" and "-" meanings of their own.
inline constexpr std::string_view alphabet =
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
static_assert(alphabet.size() == radix);

/// The kind whose body is always six digits, and so needs no length.
inline constexpr char bare_seed_kind = 'A';
inline constexpr std::size_t bare_seed_digits = 6;

struct Frame {
  char kind = bare_seed_kind;  ///< A capital letter.
  Digits body;
};

/// From "#" on.
std::string write_frame(const Frame& frame);

/// Finds the fragment in a URL or in the text around it, and checks it.
Result<Frame> read_frame(std::string_view text);

}  // namespace quern::links
