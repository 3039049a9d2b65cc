#pragma once

#include <optional>
#include <string>

#include "app/studio/transport.h"

namespace quern {

/// Switches and morphs between the patch's scenes. Errors are also shown as messages.
class Scenes {
 public:
  Scenes(Document& document, Transport& transport, Messages& messages)
      : document_(document), transport_(transport), messages_(messages) {}

  /// Keeps the streams as they are now in a new scene.
  void add();
  /// The same, in place of a scene.
  void store(int scene);
  void rename(int scene, const std::string& name);
  void remove(int scene);

  /// At the moment that `timing` says, unless another is given.
  Status recall(int scene, std::optional<When> when = {});
  /// The scene that the streams are in, untouched.
  [[nodiscard]] std::optional<int> current() const;
  /// Whether a recall waits for its beat or bar.
  [[nodiscard]] bool waiting() const { return transport_.meters().edit_waiting != 0; }

  /// Sets the streams `amount` of the way from `morph_from` to `morph_to`.
  Status morph(double amount);
  [[nodiscard]] double morph_amount() const { return amount_; }

  When timing = When::now;
  int morph_from = 0;
  int morph_to = 1;

 private:
  Document& document_;
  Transport& transport_;
  Messages& messages_;
  double amount_ = 0;
  int recalled_ = 0;
};

}  // namespace quern
