#include "engine/score/csv.h"

#include <algorithm>
#include <optional>
#include <string>

#include "engine/base/numbers.h"
#include "engine/base/text.h"

namespace quern::csv {
namespace {

constexpr std::size_t most_cells = 256;
constexpr auto npos = std::string_view::npos;

/// A spreadsheet's "#DIV/0!" is no comment: its row must not vanish unnoticed.
bool is_comment(std::string_view line) {
  const bool failed_formula = line.size() > 1 && line[1] >= 'A' && line[1] <= 'Z';
  return (line.starts_with('#') && !failed_formula) || line.starts_with("```");
}

/// Where the cell that opens with a quote at `start` ends. None if its quotes never close.
std::optional<std::size_t> end_of_quoted(std::string_view text, std::size_t start, char separator) {
  // A doubled quote closes the quotes and opens them again, which comes to the same.
  bool inside = false;
  for (std::size_t at = start; at < text.size(); ++at) {
    if (text[at] == '"') {
      inside = !inside;
    } else if (!inside && (text[at] == separator || text[at] == '\n')) {
      return at;
    }
  }
  return inside ? std::nullopt : std::optional(text.size());
}

/// The cell without `mark`, if that sets off groups of three digits in it and does nothing else.
std::optional<std::string> ungrouped(std::string_view cell, std::string_view mark) {
  std::size_t at = cell.find(mark);
  const std::size_t first = cell.find_first_of("0123456789.,");
  if (at == npos || first >= at || at - first > 3 || cell[first] == '0' ||
      !std::all_of(cell.begin() + first, cell.begin() + at, is_digit)) {
    return std::nullopt;
  }
  std::string plain(cell.substr(0, at));
  while (cell.substr(at).starts_with(mark)) {
    const std::string_view group = cell.substr(at + mark.size(), 3);
    if (group.size() < 3 || !std::all_of(group.begin(), group.end(), is_digit)) {
      return std::nullopt;
    }
    plain += group;
    at += mark.size() + 3;
  }
  if (at < cell.size() && cell[at] != '.' && cell[at] != ',') {
    return std::nullopt;
  }
  return plain += cell.substr(at);
}

std::optional<double> read_number(std::string_view cell, char decimal_mark) {
  if (const auto plain = parse_number(cell, decimal_mark)) {
    return plain;
  }
  for (const char* mark : {decimal_mark == '.' ? "," : ".", " ", "\u00a0", "\u202f", "'", "’"}) {
    if (const auto plain = ungrouped(cell, mark)) {
      return parse_number(*plain, decimal_mark);
    }
  }
  return std::nullopt;
}

}  // namespace

bool Rows::next() {
  while (offset_ < text_.size()) {
    line_ = lines_passed_ + 1;
    cells_.clear();
    bool blank = true;
    if (skips_comments_ && is_comment(text_.substr(offset_))) {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
    } else {
      // NumPy writes its header as a comment.
      offset_ += !skips_comments_ && text_[offset_] == '#' ? 1 : 0;
      do {
        const std::string_view cell = read_cell();
        blank = blank && cell.empty();
        if (cells_.size() < most_cells && !(separator_ == ' ' && cell.empty())) {
          cells_.push_back(cell);
        }
      } while (offset_ < text_.size() && text_[offset_] == separator_ && ++offset_ > 0);
    }
    ++offset_;
    ++lines_passed_;
    if (!blank) {
      return true;
    }
  }
  return false;
}

std::string_view Rows::read_cell() {
  while (offset_ < text_.size() && text_[offset_] == ' ') {
    ++offset_;
  }
  const std::size_t start = offset_;
  const bool quoted = offset_ < text_.size() && text_[offset_] == '"';
  const auto end = quoted ? end_of_quoted(text_, start, separator_) : std::nullopt;
  if (end) {
    offset_ = *end;
    lines_passed_ += std::count(text_.begin() + start, text_.begin() + offset_, '\n');
  }
  // A quote that never closes is just a character, or it would swallow all the rows below.
  while (offset_ < text_.size() && text_[offset_] != separator_ && text_[offset_] != '\n') {
    ++offset_;
  }
  const std::string_view cell = trim(text_.substr(start, offset_ - start));
  return quoted && cell.size() >= 2 && cell.back() == '"' ? trim(cell.substr(1, cell.size() - 2))
                                                          : cell;
}

char find_decimal_mark(Rows rows) {
  bool commas = false;
  while (rows.next()) {
    for (const std::string_view cell : rows.cells()) {
      if (cell.find_first_of(".,") == npos) {
        continue;
      }
      const bool with_point = read_number(cell, '.').has_value();
      if (with_point != read_number(cell, ',').has_value()) {
        return with_point ? '.' : ',';
      }
      commas = commas || (with_point && cell.find(',') != npos);
    }
  }
  // Spreadsheets separate by semicolons just where the comma is taken for decimals.
  return !commas ? '.' : rows.separator() == ';' ? ',' : '\0';
}

Result<double> number(std::string_view cell, char decimal_mark) {
  if (decimal_mark == 0 && cell.find(',') != npos) {
    return Error{"the comma in " + in_quotes(cell) +
                 " may be a decimal comma or mark thousands: write a point, or leave it out"};
  }
  if (const auto value = read_number(cell, decimal_mark == ',' ? ',' : '.')) {
    return *value;
  }
  if (read_number(cell, decimal_mark == ',' ? '.' : ',')) {
    return Error{in_quotes(cell) + " has a decimal " + (decimal_mark == ',' ? "point" : "comma") +
                 ", unlike the numbers before it: use one kind throughout"};
  }
  return Error{"expected a number, found " + in_quotes(cell)};
}

}  // namespace quern::csv
