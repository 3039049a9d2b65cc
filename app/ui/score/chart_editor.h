#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/studio/chart_desk.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

/// The chart's text, in colour, with line numbers and with its mistakes marked.
class ChartEditor {
 public:
  /// Past this a text field slows every frame.
  static constexpr std::size_t most_bytes = std::size_t{1} << 20;

  void draw(ChartDesk& desk, Box box);
  /// Takes the keyboard, with the caret at that place.
  void go_to(TextPlace place);

 private:
  static int on_event(ImGuiInputTextCallbackData* event);

  std::string buffer_;
  std::uint64_t replacements_ = 0;
  std::optional<TextPlace> caret_wanted_;
};

}  // namespace quern::ui
