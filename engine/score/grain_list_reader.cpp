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
  enum class Kind : std::uint8_t { unnamed, time, stream, lane };

  Kind kind = Kind::unnamed;
  LaneId lane{};
  bool operator==(const Column&) const = default;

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

/// "Mod Ratio (×)" is the column mod_ratio.
std::string key_of(std::string_view heading) {
  std::string key = lower_case(trim(heading.substr(0, heading.find_first_of("(["))));
  std::replace_if(
      key.begin(), key.end(), [](char c) { return c == ' ' || c == '-'; }, '_');
  return key;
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
    std::vector<std::string_view> known{"time", "stream"};
    for (const LaneId id : all_lanes) {
      known.push_back(parameter(id).name);
    }
    return Error{"unknown column " + in_quotes(heading) +
                 suggestion(first_bytes(key, limits::name_bytes), known)};
  }
  if (const std::size_t bracket = heading.find_first_of("(["); bracket != std::string_view::npos) {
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
    if (!heading.empty() && std::find(columns.begin(), columns.end(), *column) != columns.end()) {
      return Error{"there are two columns " + column->name()};
    }
    columns.push_back(*column);
  }
  return columns;
}

/// The header is the first row that has "time" and only known names, under any separator. A title
/// may hold the word too, so an error is reported for the row that is most like a header.
Result<Layout> find_layout(std::string_view text) {
  Error error{"expected a header line with a column \"time\", and the names of lanes"};
  std::ptrdiff_t most_known = 0;
  // The semicolon is first so that, in a list of times alone, a comma is a decimal comma.
  for (const char separator : {';', ',', '\t', '|', ' '}) {
    csv::Rows rows(text, separator);
    for (int passed = 0; passed < rows_before_header && rows.next(); ++passed) {
      const auto& cells = rows.cells();
      if (std::none_of(cells.begin(), cells.end(),
                       [](std::string_view cell) { return key_of(cell) == "time"; })) {
        continue;
      }
      auto columns = columns_for(cells);
      if (columns) {
        return Layout{rows, *std::move(columns)};
      }
      const auto known = 1 + std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
                           return lane_named(key_of(cell)).has_value();
                         });
      if (known > most_known) {
        most_known = known;
        error = columns.error().in(line_of(rows));
      }
    }
  }
  return error;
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
        decimal_mark_(csv::find_decimal_mark(rows_)) {
    while (columns_.back().kind == Column::Kind::unnamed) {
      columns_.pop_back();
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
    if (ignored_values_ && warnings != nullptr) {
      warnings->push_back("a column without a name is left out");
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
    if (count != columns_.size()) {
      const bool split = count > columns_.size() && rows_.separator() == ',';
      return Error{"expected " + std::to_string(columns_.size()) + " values, as in the header, " +
                   "found " + std::to_string(count) +
                   (split ? "; a decimal comma needs quotes, or semicolons between values" : "")}
          .in(line_of(rows_));
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (const Status read = read_cell(grain, columns_[i], cells[i]); !read) {
        return read.error().in(line_of(rows_) + ", column " + columns_[i].name());
      }
    }
    return {};
  }

  Status read_cell(Grain& grain, Column column, std::string_view cell) {
    if (column.kind == Column::Kind::unnamed) {
      ignored_values_ = ignored_values_ || !cell.empty();
      return {};
    }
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
  char decimal_mark_;
  bool ignored_values_ = false;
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
  return ListReader(*std::move(layout)).read(patch, warnings);
}

}  // namespace quern
