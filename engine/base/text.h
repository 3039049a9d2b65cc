// Text as people save it, and words for messages.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "engine/base/result.h"

namespace quern {

/// A file's bytes as UTF-8 with LF line ends and no byte-order mark. It reads UTF-8, UTF-16 and
/// UTF-32, marked or not. Anything else is taken as Windows-1252, with a warning. Binary data is an
/// error. Decoding twice changes nothing.
Result<std::string> decode_text(std::string_view bytes, Warnings* warnings = nullptr);

inline constexpr std::string_view hex_digits = "0123456789abcdef";
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

struct Utf8Character {
  char32_t code;
  std::size_t bytes;
};

/// The character that starts `text`, which is not empty. A byte that starts none is U+FFFD.
Utf8Character first_character(std::string_view text);
bool is_utf8(std::string_view text);

/// Without blanks at either end, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);
/// Only ASCII letters change.
std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
/// The longest start of `text` within `bytes` that does not split a character.
std::string_view first_bytes(std::string_view text, std::size_t bytes);

/// A user's text in double quotes, fit for a one-line message: shortened, without control codes.
std::string in_quotes(std::string_view text);

/// The known word that is fewest edits away, or that this is a part of. Empty when none is known.
std::string_view nearest_word(std::string_view word, std::span<const std::string_view> known);
/// `; did you mean "pitch"?`, to end a message with.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

/// "line 3, column 14" for a byte of UTF-8 text. Both count from 1, columns in characters.
std::string place_in_text(std::string_view text, std::size_t offset);

}  // namespace quern
