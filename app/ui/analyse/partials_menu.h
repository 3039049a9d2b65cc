#pragma once

#include <span>

#include "app/studio/analyser.h"
#include "app/studio/harmoniser.h"
#include "app/ui/context.h"
#include "app/ui/kit/popups.h"

namespace quern::ui {

/// The button that finds salient partials, and its popover, which writes them into a stream.
class PartialsMenu {
 public:
  explicit PartialsMenu(Studio& studio) : harmoniser_(studio) {}

  bool update() { return harmoniser_.update(); }
  /// The times of `selection` say which part of the analysed sound counts.
  void draw(Context& context, Box box, const Analyser& analyser, const Region& selection);
  /// Those to mark on the plane.
  [[nodiscard]] std::span<const Partial> shown() const;

 private:
  void list(Popup& menu, bool has_sound) const;
  void target_row(Context& context, Popup& menu);
  void action_row(Context& context, Popup& menu);

  Harmoniser harmoniser_;
  int count_ = usual_partial_count;
  int target_ = 0;  ///< A new cloud, or the selected stream's frequency or pitch.
  bool open_ = false;
  bool count_changed_ = false;
};

}  // namespace quern::ui
