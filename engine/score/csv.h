// Rows and numbers of a table, as spreadsheets in any country save them.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "engine/base/result.h"

namespace quern::csv {

/// Reads rows of UTF-8 text with LF line ends. It passes over blank rows.
class Rows {
 public:
  /// With a space as `separator`, a run of them counts as one.
  Rows(std::string_view text, char separator) : text_(text), separator_(separator) {}

  /// Goes to the next row, if there is one.
  bool next();
  /// From here on, lines that start with # are passed over too.
  void skip_comments() { skips_comments_ = true; }
  /// Without their quotes and outer blanks. Only the first few hundred are kept.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  /// The line, from 1, on which the row starts.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] char separator() const { return separator_; }

 private:
  std::string_view read_cell();

  std::string_view text_;
  char separator_;
  bool skips_comments_ = false;
  std::size_t offset_ = 0;
  std::size_t line_ = 0;
  std::size_t lines_passed_ = 0;
  std::vector<std::string_view> cells_;
};

/// '.' or ',', whichever is the decimal mark in the rows that follow. It goes by the first number
/// that can be read only one way. 0 where there are only commas such as that of "1,250".
char find_decimal_mark(Rows rows);

/// A cell as a number. Thousands may be grouped by the other mark, a space or an apostrophe.
Result<double> number(std::string_view cell, char decimal_mark);

}  // namespace quern::csv
