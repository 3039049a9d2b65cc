#pragma once

#include <array>

#include "app/studio/analyser.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

/// What is selected, and the edits that can be made to it.
class EditBar {
 public:
  /// The selection's menu, and undo.
  static void draw_selection(Box box, Analyser& analyser, Region& selection);
  void draw_actions(Box box, Analyser& analyser, Region& selection);

 private:
  std::array<double, 3> amounts_{2, 12, 0.5};  ///< Of stretch, transpose and thin.
};

}  // namespace quern::ui
