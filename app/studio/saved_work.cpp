#include "app/studio/saved_work.h"

#include "app/studio/pieces.h"
#include "engine/base/numbers.h"
#include "engine/link/open.h"
#include "engine/patch/json.h"

namespace quern {
namespace {

// After this line come fields: a name, a space, a length in bytes, a line feed, the bytes and a
// line feed. A reader skips the fields that it does not know.
constexpr std::string_view first_line = "quern-work 1\n";

void append_field(std::string& text, std::string_view name, std::string_view value) {
  text.append(name).append(" " + std::to_string(value.size()) + "\n").append(value).append("\n");
}

}  // namespace

Result<SavedWork> saved_work(const Piece& piece, const std::string& chart_text, double time) {
  if (piece.score && piece.score->kind == ScoreKind::list) {
    return Error{"The shelf holds no grain list. Export its grains as CSV instead."};
  }
  SavedWork work{.name = title_of(piece),
                 .time = time,
                 .piece = piece.score ? piece.score->text : write_patch(piece.patch)};
  if (chart_text != work.piece) {
    work.editor = chart_text;
  }
  return work;
}

Status restore(Document& document, const SavedWork& work) {
  auto piece = open_text(work.piece);
  if (!piece) {
    return piece.error().in(work.name);
  }
  return document.replace("Open " + work.name, *std::move(piece), !work.draft.empty(), work.editor);
}

std::string write_saved_work(const SavedWork& work) {
  std::string text(first_line);
  append_field(text, "name", work.name);
  append_field(text, "time", print_number(work.time));
  append_field(text, "draft", work.draft);
  append_field(text, "editor", work.editor);
  append_field(text, "piece", work.piece);
  return text;
}

Result<SavedWork> read_saved_work(std::string_view text) {
  const Error damaged{"the saved work is damaged"};
  if (!text.starts_with(first_line)) {
    return text.starts_with("quern-work ") ? Error{"a newer Quern saved this work"} : damaged;
  }
  text.remove_prefix(first_line.size());
  SavedWork work;
  while (!text.empty()) {
    const std::size_t space = text.find(' ');
    const std::size_t line_end = text.find('\n');
    if (line_end == std::string_view::npos || space > line_end) {
      return damaged;
    }
    const std::string_view name = text.substr(0, space);
    const auto size = parse_number(text.substr(space, line_end - space));
    text.remove_prefix(line_end + 1);
    if (!size || *size < 0 || *size >= static_cast<double>(text.size())) {
      return damaged;
    }
    const std::string_view value = text.substr(0, static_cast<std::size_t>(*size));
    text.remove_prefix(value.size() + 1);
    if (name == "name") {
      work.name = value;
    } else if (name == "time") {
      work.time = parse_number(value).value_or(0);
    } else if (name == "draft") {
      work.draft = value;
    } else if (name == "editor") {
      work.editor = value;
    } else if (name == "piece") {
      work.piece = value;
    }
  }
  return work.piece.empty() ? Result<SavedWork>(damaged) : work;
}

}  // namespace quern
