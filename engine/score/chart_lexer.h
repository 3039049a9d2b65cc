// Splits a chart into brackets and words, and knows where each one stands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/base/text.h"
#include "engine/score/chart.h"

namespace quern {

struct ChartToken {
  enum class Kind : std::uint8_t { open, close, word, comment, end };

  Kind kind = Kind::end;
  std::string_view text;
  TextPlace place;
  std::uint32_t length = 1;  ///< In characters.
};

class ChartLexer {
 public:
  /// `text` is UTF-8, and must outlive the lexer and its tokens.
  explicit ChartLexer(std::string_view text) : text_(text) {}

  ChartToken next();
  ChartToken next_but_comments();

 private:
  [[nodiscard]] Utf8Character peek() const;
  void skip(Utf8Character character);

  std::string_view text_;
  std::size_t offset_ = 0;
  TextPlace place_;
};

/// A keyword or name in the one letter case by which it is compared.
std::string fold_case(std::string_view word);
bool is_chart_keyword(std::string_view word);

/// A word as a number, with a decimal point or comma. The error is empty where the word is nothing
/// like a number, and otherwise says what is wrong with it.
Result<double> chart_number(std::string_view word);

}  // namespace quern
