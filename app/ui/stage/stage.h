#pragma once

#include <array>
#include <memory>

#include "app/ui/panel.h"
#include "app/ui/stage/grain_field.h"
#include "app/ui/stage/piano.h"

namespace quern::ui {

/// The centre: the tabs, and the Play tab itself.
class Stage : public Panel {
 public:
  Stage();
  bool update(Context& context) override;
  void draw(Context& context, Box box) override;

 private:
  void draw_play_tab(Context& context, Box box);

  GrainField field_;
  std::array<std::unique_ptr<Panel>, 3> others_;  ///< In the order of Tab, after Play.
  Piano piano_;
};

/// The selected source, with the stretches that grains are reading. Dragging moves the selected
/// stream's position.
void draw_source_strip(Context& context, Box box, const std::vector<Mark>& marks);

}  // namespace quern::ui
