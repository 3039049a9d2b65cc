#pragma once

#include <map>
#include <memory>
#include <string>

#include "app/studio/pieces.h"
#include "app/studio/shelf.h"

namespace quern {

/// Remembers the last piece, and keeps each edited piece as a draft of its own, so that neither a
/// link, the dice nor a second window overwrites any work.
class Autosave {
 public:
  Autosave(Platform& platform, Document& document, Shelf& shelf, Pieces& pieces, Messages& messages)
      : platform_(platform),
        document_(document),
        shelf_(shelf),
        pieces_(pieces),
        messages_(messages) {}

  /// Opens `text`, or the last piece where it is empty, and starts saving.
  void begin(const std::string& text, std::function<void()> done);
  /// Saves now. For a window that is closing or being hidden.
  void flush();
  /// Whether storage has been given every change, and has answered.
  [[nodiscard]] bool settled() const;

  void update();

 private:
  /// The document as it was last seen.
  struct Seen {
    std::shared_ptr<const Piece> piece;
    std::string chart_text;
    std::uint64_t identity = 0;
    std::uint64_t revision = 0;
    bool edited = false;
  };

  void open_first(const std::string& text, const Result<SavedWork>& last);
  void resume(const SavedWork& work);
  void warn_of_change_under_chart();
  void look();
  void save();

  Platform& platform_;
  Document& document_;
  Shelf& shelf_;
  Pieces& pieces_;
  Messages& messages_;
  Seen seen_;                                    ///< No piece before `begin`.
  std::map<std::uint64_t, std::string> drafts_;  ///< Keys, by the piece's identity.
  std::uint64_t warned_about_ = 0;               ///< The identity of a score.
  bool unsaved_ = false;
  double unsaved_since_ = 0;
  int writing_ = 0;
};

}  // namespace quern
