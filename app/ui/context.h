#pragma once

#include <functional>
#include <string_view>

#include "app/studio/studio.h"
#include "app/ui/view.h"

namespace quern::ui {

/// What a panel is a function of.
struct Context {
  Studio& studio;
  View& view;

  /// The patch as it is now. A reference taken before an edit stays valid for the frame.
  [[nodiscard]] const Patch& patch() const { return studio.patch(); }

  /// Each edits the document, shows the error if it is refused, and says whether it went through.
  bool set(std::string_view address, double value) const;
  bool edit(std::string_view label, const std::function<void(Patch&)>& change) const;
  bool try_edit(std::string_view label, const std::function<Status(Patch&)>& change) const;
  /// The same for what is selected. A lane at its default is added first.
  bool edit_stream(std::string_view label, const std::function<void(Stream&)>& change) const;
  bool edit_lane(std::string_view label, const std::function<void(Lane&)>& change) const;
};

}  // namespace quern::ui
