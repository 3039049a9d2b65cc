// A piece as autosave and the shelf store it.
#pragma once

#include <string>
#include <string_view>

#include "app/document/document.h"

namespace quern {

struct SavedWork {
  std::string name;
  double time = 0;     ///< Seconds since 1970.
  std::string piece;   ///< A patch's JSON or a chart.
  std::string editor;  ///< The score editor's text, where it is not the piece.
  std::string draft;   ///< The key of the draft that it goes on with, if any.
};

/// A grain list has no such form.
Result<SavedWork> saved_work(const Piece& piece, const std::string& chart_text, double time);
/// Opens it as one undo step.
Status restore(Document& document, const SavedWork& work);

std::string write_saved_work(const SavedWork& work);
Result<SavedWork> read_saved_work(std::string_view text);

}  // namespace quern
