#pragma once

#include <functional>
#include <string_view>

#include "app/studio/studio.h"
#include "app/ui/grain_events.h"
#include "app/ui/view.h"

namespace quern::ui {

/// What a panel is a function of.
struct Context {
  Studio& studio;
  View& view;

  /// The patch as it is now. A reference taken before an edit stays valid for the frame.
  [[nodiscard]] const Patch& patch() const { return studio.patch(); }
  /// The feed's events without those of earlier pieces, whose streams were others.
  [[nodiscard]] GrainEvents piece_grains() const;
  /// An event's value as the selected stream's lane gave it: a gain without the stream's level.
  [[nodiscard]] double lane_value(const GrainEvent& event, LaneId lane) const;
  /// Whether an event's value in the selected lane came from the selected step.
  [[nodiscard]] bool from_selected_step(const GrainEvent& event) const;
  /// The playhead on the patch's timeline, after its speed and its loop.
  [[nodiscard]] double timeline_seconds() const;

  /// Each edits the document, shows the error if it is refused, and says whether it went through.
  bool set(std::string_view address, double value) const;
  bool edit(std::string_view label, const std::function<void(Patch&)>& change) const;
  bool try_edit(std::string_view label, const std::function<Status(Patch&)>& change) const;
  /// The same for what is selected. A lane at its default is added first.
  bool edit_stream(std::string_view label, const std::function<void(Stream&)>& change) const;
  bool edit_lane(std::string_view label, const std::function<void(Lane&)>& change) const;
};

}  // namespace quern::ui
