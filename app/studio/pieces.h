#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "app/document/document.h"
#include "app/studio/messages.h"

namespace quern {

/// The ways to another piece. Each is one undo step, and shows its own errors.
class Pieces {
 public:
  Pieces(Platform& platform, Document& document, Messages& messages)
      : platform_(platform), document_(document), messages_(messages) {}

  /// A patch's JSON, a chart, a link, `seed:…` or `preset:…`. `origin` names it in messages.
  Status open(std::string_view text, const std::string& origin = {});
  void open_preset(const std::string& name);
  /// A new seed. Locked streams and lanes stay.
  void roll_dice();
  /// A number, or any word.
  void open_seed(std::string_view text);
  /// `amount` runs from 0 to 1.
  void mutate(double amount);

  /// The patch's name, or what kind of piece it is.
  [[nodiscard]] std::string title() const;

 private:
  void generate(std::string_view label, std::uint32_t seed);

  Platform& platform_;
  Document& document_;
  Messages& messages_;
};

std::string title_of(const Piece& piece);
/// The title as any file system takes it, with the extension.
std::string file_name_for(const Piece& piece, std::string_view extension);

}  // namespace quern
