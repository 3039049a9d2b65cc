#pragma once

#include <optional>

#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

/// Keys for the streams or the chart that notes play.
class Piano {
 public:
  void draw(Context& context, Box box);

 private:
  std::optional<int> note_;  ///< The one that the pointer holds.
};

}  // namespace quern::ui
