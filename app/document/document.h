#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/score/piece.h"

namespace quern {

/// The piece being worked on, and its history. Every edit passes through here, so the piece is
/// always valid, and a refused edit changes nothing. A `label` names the step for Undo's tooltip.
///
/// References to the piece stay valid until `collect`, which the studio calls between frames, so a
/// panel may edit while it walks over the patch.
class Document {
 public:
  /// Whose gesture it is.
  enum class Hand : std::uint8_t { pointer = 1, controller = 2 };
  /// A further condition on every new patch.
  using Guard = std::function<Status(const Patch&)>;

  static constexpr std::size_t undo_steps = 200;

  explicit Document(Piece piece);

  [[nodiscard]] const Piece& piece() const { return *now_.piece; }
  [[nodiscard]] const Patch& patch() const { return now_.piece->patch; }
  /// Null while the patch's streams play.
  [[nodiscard]] const Score* score() const { return now_.piece->score.get(); }
  /// What the score editor holds, mistakes and all.
  [[nodiscard]] const std::string& chart_text() const { return *now_.chart_text; }
  [[nodiscard]] std::shared_ptr<const Piece> snapshot() const { return now_.piece; }

  /// Grows with every change, undo and redo included.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }
  /// Tells one piece from another: `replace` gives a new one, and undo brings the old one back.
  [[nodiscard]] std::uint64_t identity() const { return now_.identity; }
  /// Whether the piece holds work done since it was opened.
  [[nodiscard]] bool edited() const { return now_.edited; }

  /// Changes a copy of the patch and takes it if it is valid. No change makes no undo step.
  Status edit(std::string_view label, const std::function<void(Patch&)>& change);
  /// The same for a change that can fail, such as those of edits.h.
  Status try_edit(std::string_view label, const std::function<Status(Patch&)>& change);
  /// Sets what an address names (see address.h).
  Status set(std::string_view address, double value);

  /// Opens another piece, which plays from its start. It is an undo step of its own. The score
  /// editor gets `chart_text`, or else a chart's own text, or else keeps what it holds.
  Status replace(std::string_view label, Piece piece, bool edited = false,
                 std::string chart_text = {});
  /// Takes another version of the same piece, such as a reshaped analysis. Playing goes on.
  Status revise(std::string_view label, Piece piece);
  /// Takes the score editor's text, and its piece unless it has a mistake.
  Status edit_chart(std::string text, std::optional<Piece> piece);
  /// Goes back to the patch that played before the score. False if there is none.
  bool close_score();
  [[nodiscard]] bool can_close_score() const { return now_.patch_before_score != nullptr; }

  /// Edits made while any hand holds are one undo step. The UI says in each frame whether a widget
  /// is active: true before its edits, false after the last of them.
  void hold_gesture(bool held, Hand hand = Hand::pointer);
  [[nodiscard]] bool in_gesture() const { return hands_ != 0; }

  bool undo();
  bool redo();
  [[nodiscard]] bool can_undo() const { return !past_.empty(); }
  [[nodiscard]] bool can_redo() const { return !future_.empty(); }
  /// Empty where there is no such step.
  [[nodiscard]] std::string_view undo_label() const;
  [[nodiscard]] std::string_view redo_label() const;
  void forget_history();

  void set_guard(Guard guard) { guard_ = std::move(guard); }
  /// Frees the states that edits have superseded.
  void collect() { superseded_.clear(); }

 private:
  struct State {
    std::shared_ptr<const Piece> piece;
    std::shared_ptr<const std::string> chart_text;
    std::shared_ptr<const Piece> patch_before_score;
    std::uint64_t identity = 1;
    bool edited = false;
    std::string label;  ///< Of the step that led here.
  };

  [[nodiscard]] Status check(const Patch& patch) const;
  [[nodiscard]] State with_piece(std::string_view label, Piece piece) const;
  void commit(State next);
  void trim_history();
  bool travel(std::deque<State>& from, std::deque<State>& to);

  State now_;
  std::deque<State> past_;
  std::deque<State> future_;
  std::deque<State> superseded_;
  Guard guard_;
  std::uint64_t revision_ = 1;
  std::uint64_t last_identity_ = 1;
  std::uint8_t hands_ = 0;
  bool step_open_ = false;  ///< The gesture under way has made its undo step.
};

}  // namespace quern
