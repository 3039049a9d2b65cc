#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/score/csv.h"
#include "engine/score/grain_list.h"
#include "engine/score/list_builder.h"

namespace quern {
namespace {

constexpr int rows_before_header = 50;
constexpr int list_rate = 48000;

struct Column {
  enum class Kind : std::uint8_t { unnamed, unknown, time, stream, lane };

  Kind kind = Kind::unnamed;
  LaneId lane{};
  bool operator==(const Column&) const = default;

  [[nodiscard]] bool used() const { return kind != Kind::unnamed && kind != Kind::unknown; }
  [[nodiscard]] std::string name() const {
    return kind == Kind::lane ? std::string(parameter(lane).name)
                              : (kind == Kind::time ? "time" : "stream");
  }
};

struct Layout {
  csv::Rows rows;  ///< Standing on the header.
  std::vector<Column> columns;
};

std::string line_of(const csv::Rows& rows) { return "line " + std::to_string(rows.line()); }

/// Where the unit's bracket opens, if the heading ends in one.
std::size_t unit_start(std::string_view heading) {
  return heading.find_first_of(")]") + 1 == heading.size() ? heading.find_first_of("([")
                                                           : std::string_view::npos;
}

/// "Mod Ratio (×)" is the column mod_ratio.
std::string key_of(std::string_view heading) {
  std::string key = lower_case(trim(heading.substr(0, unit_start(heading))));
  std::replace_if(
      key.begin(), key.end(), [](char c) { return c == ' ' || c == '-'; }, '_');
  return key;
}

std::string unknown_column(std::string_view heading) {
  std::vector<std::string_view> known{"time", "stream"};
  for (const LaneId id : all_lanes) {
    known.push_back(parameter(id).name);
  }
  return "unknown column " + in_quotes(heading) +
         suggestion(first_bytes(key_of(heading), limits::name_bytes), known);
}

Result<Column> column_for(std::string_view heading) {
  if (heading.empty()) {
    return Column{};
  }
  const std::string key = key_of(heading);
  Column column{key == "time" ? Column::Kind::time : Column::Kind::stream};
  if (const auto lane = lane_named(key)) {
    column = {Column::Kind::lane, *lane};
  } else if (key != column.name()) {
    return Column{Column::Kind::unknown};
  }
  if (const std::size_t bracket = unit_start(heading); bracket != std::string_view::npos) {
    const std::string_view unit = trim(heading.substr(bracket + 1, heading.size() - bracket - 2));
    const std::string_view own = column.kind == Column::Kind::lane   ? parameter(column.lane).unit
                                 : column.kind == Column::Kind::time ? "s"
                                                                     : "";
    if (!equal_ignoring_case(unit, own)) {
      return Error{"the column " + key + " cannot be in " + in_quotes(unit) + ": it " +
                   (own.empty() ? "has no unit" : "is in " + std::string(own))};
    }
  }
  return column;
}

Result<std::vector<Column>> columns_for(const std::vector<std::string_view>& headings) {
  std::vector<Column> columns;
  for (const std::string_view heading : headings) {
    const Result<Column> column = column_for(heading);
    QUERN_TRY(column);
    if (column->used() && std::find(columns.begin(), columns.end(), *column) != columns.end()) {
      return Error{"there are two columns " + column->name()};
    }
    columns.push_back(*column);
  }
  return columns;
}

/// The header is the first row that has "time" and only known names, under any separator. Failing
/// that it is the one with the most, because a title may hold the word too.
Result<Layout> find_layout(std::string_view text) {
  Result<Layout> best =
      Error{"expected a header line with a column \"time\", and the names of lanes"};
  double best_likeness = -1;
  // The semicolon is first so that, in a list of times alone, a comma is a decimal comma.
  for (const char separator : {';', ',', '\t', '|', ' '}) {
    csv::Rows rows(text, separator);
    for (int passed = 0; passed < rows_before_header && rows.next(); ++passed) {
      const auto& cells = rows.cells();
      if (std::none_of(cells.begin(), cells.end(),
                       [](std::string_view cell) { return key_of(cell) == "time"; })) {
        continue;
      }
      const auto known = std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
        const Result<Column> column = column_for(cell);
        return !column || column->kind != Column::Kind::unknown;
      });
      const auto share = static_cast<double>(known) / static_cast<double>(cells.size());
      const auto columns = columns_for(cells);
      if (columns && share == 1) {
        return Layout{rows, *columns};
      }
      if (const double likeness = static_cast<double>(known) + share; likeness > best_likeness) {
        best_likeness = likeness;
        best = columns ? Result<Layout>({rows, *columns}) : columns.error().in(line_of(rows));
      }
    }
  }
  return best;
}

/// Refuses a list of too many grains before they fill the memory.
Status check_row_count(std::string_view text, csv::Rows rows) {
  if (static_cast<std::uint64_t>(std::count(text.begin(), text.end(), '\n')) <=
      limits::grains_in_score) {
    return {};
  }
  rows.skip_comments();
  for (std::uint64_t count = 1; rows.next(); ++count) {
    if (count > limits::grains_in_score) {
      return too_many_grains().in(line_of(rows));
    }
  }
  return {};
}

Status set_value(Grain& grain, Column column, double value) {
  if (column.kind == Column::Kind::time) {
    grain.time = value;
    return {};
  }
  const bool is_stream = column.kind == Column::Kind::stream;
  const Range allowed = is_stream ? Range{0, limits::streams - 1} : parameter(column.lane).allowed;
  if (is_stream || parameter(column.lane).taper == Taper::whole) {
    value = std::round(value);
  } else if (column.lane == LaneId::phase && std::abs(value) > allowed.high) {
    value = std::fmod(value, 360);
  }
  if (value < allowed.low || value > allowed.high) {
    return Error{"expected a value from " + print_number(allowed.low) + " to " +
                 print_number(allowed.high) + ", found " + print_number(value)};
  }
  if (is_stream) {
    grain.stream = static_cast<std::uint8_t>(value);
  } else {
    grain[column.lane] = value;
  }
  return {};
}

class ListReader {
 public:
  explicit ListReader(Layout layout)
      : rows_(std::move(layout.rows)),
        columns_(std::move(layout.columns)),
        headings_(rows_.cells()),
        header_line_(line_of(rows_)),
        left_out_(columns_.size()),
        needed_(columns_.size()) {
    rows_.skip_comments();
    decimal_mark_ = csv::find_decimal_mark(rows_);
    while (!columns_[needed_ - 1].used()) {
      --needed_;
    }
  }

  Result<Piece> read(const Patch& patch, Warnings* warnings) {
    std::vector<LaneId> lanes;
    for (const Column column : columns_) {
      if (column.kind == Column::Kind::lane) {
        lanes.push_back(column.lane);
      }
    }
    ListBuilder builder(patch, lanes);
    const Grain plain = default_grain();
    while (rows_.next()) {
      if (rows_.cells() == headings_) {
        continue;  // Lists that were joined end to end.
      }
      Grain grain = plain;
      QUERN_TRY(read_row(grain));
      if (const Status added = builder.add(grain); !added) {
        return added.error().in(line_of(rows_));
      }
    }
    for (std::size_t i = 0; i < columns_.size() && warnings != nullptr; ++i) {
      if (left_out_[i]) {
        warnings->push_back(headings_[i].empty()
                                ? "a column without a name is left out"
                                : "the column " + in_quotes(headings_[i]) + " is left out");
      }
    }
    return builder.finish(0, list_rate);
  }

 private:
  Status read_row(Grain& grain) {
    const std::vector<std::string_view>& cells = rows_.cells();
    std::size_t count = cells.size();
    while (count > columns_.size() && cells[count - 1].empty()) {
      --count;
    }
    if (count < needed_ || count > columns_.size()) {
      const bool split = count > columns_.size() && rows_.separator() == ',';
      return Error{"expected " + std::to_string(columns_.size()) + " values, as in the header, " +
                   "found " + std::to_string(count) +
                   (split ? "; a decimal comma needs quotes, or semicolons between values" : "")}
          .in(line_of(rows_));
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!columns_[i].used()) {
        QUERN_TRY(leave_out(i, cells[i]));
      } else if (const Status read = read_cell(grain, columns_[i], cells[i]); !read) {
        return read.error().in(line_of(rows_) + ", column " + columns_[i].name());
      }
    }
    return {};
  }

  /// Remarks may stand beside the grains, but numbers under an unknown name are a misspelt lane.
  Status leave_out(std::size_t column, std::string_view cell) {
    if (columns_[column].kind == Column::Kind::unknown && csv::number(cell, decimal_mark_)) {
      return Error{unknown_column(headings_[column])}.in(header_line_);
    }
    left_out_[column] = left_out_[column] || !cell.empty();
    return {};
  }

  Status read_cell(Grain& grain, Column column, std::string_view cell) const {
    if (cell.empty() && column.kind != Column::Kind::time) {
      return {};
    }
    const Result<double> value = csv::number(cell, decimal_mark_);
    QUERN_TRY(value);
    return set_value(grain, column, *value);
  }

  csv::Rows rows_;
  std::vector<Column> columns_;
  std::vector<std::string_view> headings_;
  std::string header_line_;
  std::vector<bool> left_out_;
  std::size_t needed_;  ///< A row may end after the last column that is used.
  char decimal_mark_ = '.';
};

}  // namespace

Result<Piece> piece_from_grain_list(std::string_view bytes, const Patch& patch,
                                    Warnings* warnings) {
  if (bytes.size() > limits::score_bytes) {
    return Error{"a grain list can be 256 MiB at most"};
  }
  // A legacy code page can only touch a title, so it is not worth a warning.
  const Result<std::string> text = decode_text(bytes);
  QUERN_TRY(text);
  Result<Layout> layout = find_layout(*text);
  QUERN_TRY(layout);
  QUERN_TRY(check_row_count(*text, layout->rows));
  return ListReader(*std::move(layout)).read(patch, warnings);
}

}  // namespace quern
