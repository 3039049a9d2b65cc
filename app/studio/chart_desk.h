#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/studio/studio.h"
#include "engine/score/chart.h"

namespace quern {

/// Where a chart is written. What is typed goes into the document after a pause, so that half a
/// number is never heard, and while it has a mistake the last good chart plays on.
class ChartDesk {
 public:
  static constexpr double pause_seconds = 0.4;

  explicit ChartDesk(Studio& studio)
      : studio_(studio),
        export_(studio.platform().jobs()),
        identity_(studio.document().identity()) {}

  /// Returns whether anything has changed.
  bool update();

  [[nodiscard]] const std::string& text() const { return text_; }
  /// Grows whenever the text changes by anything but `type`.
  [[nodiscard]] std::uint64_t replacements() const { return replacements_; }
  void type(std::string text);
  /// Whether typed text still waits for its pause.
  [[nodiscard]] bool pending() const { return typed_at_.has_value(); }
  /// Takes it without waiting.
  void commit();

  [[nodiscard]] const std::optional<ChartRemark>& error() const { return error_; }
  [[nodiscard]] const std::vector<ChartRemark>& warnings() const { return warnings_; }
  /// What to picture: the document's score, or else what the text would play. May be null.
  [[nodiscard]] const Piece* shown() const;
  /// Whether the text is a good chart while something else is the piece.
  [[nodiscard]] bool set_aside() const;

  /// Makes a chart the piece, from its start.
  void open(const std::string& label, std::string_view text);
  /// Saves the text as a .somg file, mistakes and all.
  void save();
  /// Copies the chart's link.
  void share();
  void choose_instrument(int instrument);

  /// Makes a chart of the piece's first `seconds`, or says what a chart cannot hold.
  void convert_piece(double seconds);
  [[nodiscard]] const Job& conversion() const { return export_; }

 private:
  void read();
  [[nodiscard]] bool chart_plays() const;

  Studio& studio_;
  Job export_;
  std::uint64_t identity_;
  std::string text_;
  std::optional<double> typed_at_;
  std::uint64_t revision_ = 0;
  std::uint64_t replacements_ = 0;
  std::optional<Piece> piece_;
  std::optional<ChartRemark> error_;
  std::vector<ChartRemark> warnings_;
};

}  // namespace quern
