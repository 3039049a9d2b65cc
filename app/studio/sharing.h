#pragma once

#include <memory>
#include <string>

#include "app/studio/pieces.h"

namespace quern {

/// The link: in the address bar and on the clipboard.
class Sharing {
 public:
  Sharing(Platform& platform, const Document& document, Pieces& pieces, Messages& messages)
      : platform_(platform), document_(document), pieces_(pieces), messages_(messages) {}

  /// The whole URL.
  [[nodiscard]] Result<std::string> link() const;
  /// Copies the link, and says so.
  void share();
  /// Copies the patch's JSON.
  void copy_patch();
  /// Opens what is on the clipboard.
  void paste();

  /// The address bar has changed to this fragment, by Back, Forward or typing.
  void navigate(const std::string& fragment);
  /// Starts keeping the address bar up to date.
  void begin();
  /// Brings the address bar up to date now.
  void flush();
  void update();

 private:
  void show(const Piece& piece, bool new_entry);

  Platform& platform_;
  const Document& document_;
  Pieces& pieces_;
  Messages& messages_;
  std::shared_ptr<const Piece> latest_;  ///< Null before `begin`.
  std::uint64_t identity_ = 0;
  bool stale_ = false;
  double shown_at_ = 0;
};

}  // namespace quern
