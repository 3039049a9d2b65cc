#pragma once

#include "app/studio/transport.h"

namespace quern {

/// Notices when the device cannot keep up, and offers a lower cap on grains.
class OverloadWatch {
 public:
  OverloadWatch(Platform& platform, Document& document, Messages& messages)
      : platform_(platform), document_(document), messages_(messages) {}

  void update(const Meters& meters);
  [[nodiscard]] bool overloaded() const { return overloaded_; }

 private:
  Platform& platform_;
  Document& document_;
  Messages& messages_;
  bool overloaded_ = false;
  double calm_at_ = 0;
  double quiet_until_ = 0;
};

}  // namespace quern
