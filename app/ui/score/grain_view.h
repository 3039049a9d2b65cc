#pragma once

#include <memory>
#include <vector>

#include "app/ui/context.h"
#include "app/ui/score/grain_marks.h"
#include "app/ui/timeline/axis.h"

namespace quern::ui {

/// A score's grains with time across and frequency up. A click seeks, and a drag along the ruler
/// sets the loop.
class GrainView {
 public:
  /// `piece` has a score. The transport is shown and steered only if it is the document's.
  void draw(Context& context, Box box, const Piece& piece);
  void draw_zoom_buttons(Context& context, Box box);

 private:
  void take(const std::shared_ptr<const Score>& score);
  void steer(Context& context, Box scale, Box ruler, Box plot, bool audible);
  void follow_playhead(const Context& context, double seconds);
  void draw_scale(Box scale, Box plot) const;
  void draw_marks(Box plot, float crest, double playhead) const;

  std::shared_ptr<const Score> score_;
  std::uint64_t identity_ = 0;
  ZoomAxis time_;
  ZoomAxis octaves_;
  std::vector<GrainMark> marks_;
  Range marked_seconds_;
  float loudest_db_ = 0;
  bool playhead_seen_ = false;
};

}  // namespace quern::ui
