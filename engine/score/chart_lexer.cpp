#include "engine/score/chart_lexer.h"

#include <algorithm>

#include "engine/base/numbers.h"
#include "engine/base/text.h"

namespace quern {
namespace {

bool ends_line(char32_t code) { return code == '\n' || code == '\r'; }

/// Word processors and web pages put in many kinds of space, some of no width.
bool is_blank(char32_t code) {
  return code <= ' ' || code == 0x85 || code == 0xa0 || (code >= 0x2000 && code <= 0x200f) ||
         (code >= 0x2028 && code <= 0x202f) || code == 0x205f || code == 0x2060 || code == 0x3000 ||
         code == 0xfeff;
}

/// "44,100" and "2,765" look alike, and guessing would play one of them a thousand times off.
bool may_group_thousands(std::string_view word, std::size_t comma) {
  std::size_t first = comma;
  while (first > 0 && is_digit(word[first - 1])) {
    --first;
  }
  const std::string_view after = word.substr(comma + 1);
  return first < comma && comma - first <= 3 && word[first] != '0' && after.size() == 3 &&
         std::all_of(after.begin(), after.end(), is_digit);
}

}  // namespace

Utf8Character ChartLexer::peek() const { return first_character(text_.substr(offset_)); }

void ChartLexer::skip(Utf8Character character) {
  offset_ += character.bytes;
  ++place_.column;
  const bool half_of_crlf = character.code == '\r' && text_.substr(offset_, 1) == "\n";
  if (ends_line(character.code) && !half_of_crlf) {
    place_ = {place_.line + 1, 1};
  }
}

ChartToken ChartLexer::next() {
  using enum ChartToken::Kind;
  const TextPlace after_last = place_;
  while (offset_ < text_.size() && is_blank(peek().code)) {
    skip(peek());
  }
  if (offset_ == text_.size()) {
    return {.place = after_last};
  }
  const std::size_t start = offset_;
  const char32_t first = peek().code;
  // A chart that is pasted from a chat may come in a Markdown fence.
  const bool remark = first == ';' || text_.substr(start).starts_with("```");
  ChartToken token{.kind = first == '('   ? open
                           : first == ')' ? close
                           : remark       ? comment
                                          : word,
                   .place = place_};
  skip(peek());
  while (offset_ < text_.size() && (token.kind == word || token.kind == comment)) {
    const Utf8Character character = peek();
    const char32_t code = character.code;
    if (token.kind == word ? is_blank(code) || code == '(' || code == ')' || code == ';'
                           : ends_line(code)) {
      break;
    }
    skip(character);
  }
  token.text = text_.substr(start, offset_ - start);
  token.length = place_.column - token.place.column;
  return token;
}

ChartToken ChartLexer::next_but_comments() {
  ChartToken token = next();
  while (token.kind == ChartToken::Kind::comment) {
    token = next();
  }
  return token;
}

std::string fold_case(std::string_view word) {
  std::string folded = lower_case(word);
  // À to Þ but ×, so that names in Portuguese, the language of the keywords, ignore case too.
  for (std::size_t i = 1; i < folded.size(); ++i) {
    const auto second = static_cast<unsigned char>(folded[i]);
    if (folded[i - 1] == '\xc3' && second >= 0x80 && second <= 0x9e && second != 0x97) {
      folded[i] = static_cast<char>(second + 0x20);
    }
  }
  return folded;
}

bool is_chart_keyword(std::string_view word) {
  constexpr std::string_view keywords[]{"VAL", "FRM", "ESP", "INS", "EXE", "STP", "FIM"};
  return std::any_of(std::begin(keywords), std::end(keywords), [word](std::string_view keyword) {
    return equal_ignoring_case(word, keyword);
  });
}

Result<double> chart_number(std::string_view word) {
  if (word.ends_with(',')) {
    word.remove_suffix(1);
  }
  const std::size_t comma = word.find(',');
  const auto number = parse_number(word, comma == std::string_view::npos ? '.' : ',');
  if (comma == std::string_view::npos) {
    return number ? Result<double>(*number) : Error{};
  }
  if (!number) {
    return Error{in_quotes(word) + " is not one number: a comma can only be a decimal comma, " +
                 "and spaces separate numbers"};
  }
  if (may_group_thousands(word, comma)) {
    return Error{"the comma in " + in_quotes(word) +
                 " may be a decimal comma or mark thousands: " + "write a point, or leave it out"};
  }
  return *number;
}

}  // namespace quern
