#include "engine/base/text.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

namespace quern {
namespace {

constexpr char32_t last_code_point = 0x10ffff;

std::uint8_t byte_at(std::string_view text, std::size_t i) {
  return static_cast<std::uint8_t>(text[i]);
}
bool continues_character(char c) { return (static_cast<std::uint8_t>(c) & 0xc0) == 0x80; }
bool is_surrogate(char32_t c) { return c >= 0xd800 && c <= 0xdfff; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

constexpr Utf8Character stray_byte{U'\ufffd', 1};
bool is_stray(Utf8Character c) { return c.code == stray_byte.code && c.bytes == 1; }

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const int more = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xff80 >> more) | (code_point >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | ((code_point >> (6 * i)) & 0x3f));
  }
}

/// UTF-16 or UTF-32.
struct WideForm {
  std::size_t unit_bytes;
  bool big_endian;

  [[nodiscard]] char32_t unit(std::string_view bytes, std::size_t at) const {
    char32_t c = 0;
    for (std::size_t i = 0; i < unit_bytes; ++i) {
      c = c << 8 | byte_at(bytes, at + (big_endian ? i : unit_bytes - 1 - i));
    }
    return c;
  }
};

/// Without a mark, wide text shows itself by being mostly ASCII, as all our formats are.
std::optional<WideForm> wide_form(std::string_view bytes) {
  for (const WideForm form : {WideForm{4, false}, {4, true}, {2, false}, {2, true}}) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / form.unit_bytes, 1024);
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
      const char32_t c = form.unit(bytes, i * form.unit_bytes);
      ascii += c >= '\t' && c < 0x7f ? 1 : 0;
    }
    if (units > 0 && (form.unit(bytes, 0) == 0xfeff || 2 * ascii > units)) {
      return form;
    }
  }
  return std::nullopt;
}

Result<std::string> from_wide(std::string_view bytes, WideForm form) {
  const Error damaged{"the UTF-" + std::to_string(8 * form.unit_bytes) +
                      " text is damaged or cut short; save it again as UTF-8"};
  if (bytes.size() % form.unit_bytes != 0) {
    return damaged;
  }
  std::string text;
  text.reserve(bytes.size() / form.unit_bytes);
  for (std::size_t at = 0; at < bytes.size(); at += form.unit_bytes) {
    char32_t c = form.unit(bytes, at);
    if (form.unit_bytes == 2 && (c & 0xfc00) == 0xd800 && at + 2 < bytes.size() &&
        (form.unit(bytes, at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      c = 0x10000 + ((c & 0x3ff) << 10 | (form.unit(bytes, at) & 0x3ff));
    }
    if (is_surrogate(c) || c > last_code_point) {
      return damaged;
    }
    append_utf8(text, c);
  }
  return text;
}

/// Whatever is valid UTF-8 stays, so one stray byte does not garble a whole file.
std::string from_windows_1252(std::string_view bytes) {
  // The rest of the code page is Latin-1.
  static constexpr std::u16string_view from_0x80 = u"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  static_assert(from_0x80.size() == 32);
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const Utf8Character character = first_character(bytes);
    if (!is_stray(character)) {
      text += bytes.substr(0, character.bytes);
    } else {
      const std::uint8_t byte = byte_at(bytes, 0);
      append_utf8(text, byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
    }
    bytes.remove_prefix(character.bytes);
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    // Text that was converted twice ends its lines in CR CR LF.
    const std::string_view rest = std::string_view(text).substr(i);
    if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
      text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
  }
  text.resize(kept);
}

/// Insertions, deletions, changes and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1;
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

Result<std::string> decode_text(std::string_view bytes, Warnings* warnings) {
  constexpr std::string_view mark = "\xef\xbb\xbf";
  std::string wide;
  if (const auto form = wide_form(bytes)) {
    auto decoded = from_wide(bytes, *form);
    QUERN_TRY(decoded);
    wide = *std::move(decoded);
    bytes = wide;
  }
  while (bytes.starts_with(mark)) {
    bytes.remove_prefix(mark.size());
  }
  while (bytes.ends_with('\x1a') || bytes.ends_with('\0')) {  // DOS's end mark, and padding
    bytes.remove_suffix(1);
  }
  if (bytes.find('\0') != std::string_view::npos) {
    return Error{"this is binary data, not text"};
  }
  const bool legacy = !is_utf8(bytes);
  if (legacy && warnings != nullptr) {
    warnings->emplace_back(
        "the text is not UTF-8 and was read as Windows-1252; if names look wrong, save it as "
        "UTF-8");
  }
  std::string text = legacy ? from_windows_1252(bytes) : std::string(bytes);
  unify_line_ends(text);
  return text;
}

Utf8Character first_character(std::string_view text) {
  const std::uint8_t lead = byte_at(text, 0);
  if (lead < 0x80) {
    return {lead, 1};
  }
  const std::size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || size > text.size()) {
    return stray_byte;
  }
  char32_t c = lead & (0x7f >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if (!continues_character(text[i])) {
      return stray_byte;
    }
    c = c << 6 | (byte_at(text, i) & 0x3f);
  }
  const bool overlong = (size == 3 && c < 0x800) || (size == 4 && c < 0x10000);
  return overlong || is_surrogate(c) || c > last_code_point ? stray_byte : Utf8Character{c, size};
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const Utf8Character character = first_character(text);
    if (is_stray(character)) {
      return false;
    }
    text.remove_prefix(character.bytes);
  }
  return true;
}

std::string_view trim(std::string_view text) {
  static constexpr std::array<std::string_view, 12> blanks{" ",      "\t",     "\n",     "\r",
                                                           "\f",     "\v",     "\u00a0", "\u2009",
                                                           "\u200b", "\u202f", "\u3000", "\ufeff"};
  const auto plain = [](char c) { return c > ' ' && c < '\x7f'; };
  while (!text.empty() && !(plain(text.front()) && plain(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view blank : blanks) {
      text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
      text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
    }
    if (text.size() == before) {
      break;
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::string_view first_bytes(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && continues_character(text[bytes])) {
    --bytes;
  }
  return text.substr(0, bytes);
}

std::string in_quotes(std::string_view text) {
  std::string_view shown = first_bytes(text, 80);
  const bool shortened = shown.size() < text.size();
  std::string result = "\"";
  while (!shown.empty()) {
    const Utf8Character character = first_character(shown);
    const bool printable = !is_stray(character) && character.code >= ' ' && character.code != 0x7f;
    result += printable ? shown.substr(0, character.bytes) : "?";
    shown.remove_prefix(character.bytes);
  }
  return result + (shortened ? "…\"" : "\"");
}

std::string_view nearest_word(std::string_view word, std::span<const std::string_view> known) {
  const std::string typed = lower_case(word.substr(0, 64));
  std::string_view best;
  std::size_t least = SIZE_MAX;
  for (const std::string_view candidate : known) {
    // "freq" means "frequency", though shorter words are fewer edits away.
    const bool part = std::min(typed.size(), candidate.size()) >= 3 &&
                      (candidate.find(typed) != std::string_view::npos ||
                       typed.find(candidate) != std::string::npos);
    const std::size_t edits = edit_distance(typed, candidate);
    const std::size_t cost = part && edits > 1 ? 100 + edits : 100 * edits;
    if (cost < least) {
      least = cost;
      best = candidate;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  const std::string_view nearest = nearest_word(word, known);
  return nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?";
}

std::string place_in_text(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  std::size_t column = 1;
  for (const char c : text.substr(0, offset)) {
    if (c == '\n') {
      ++line;
      column = 1;
    } else if (!continues_character(c)) {
      ++column;
    }
  }
  return "line " + std::to_string(line) + ", column " + std::to_string(column);
}

}  // namespace quern
