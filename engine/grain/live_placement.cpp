#include "engine/grain/live_placement.h"

#include <algorithm>

#include "engine/grain/head.h"
#include "engine/grain/quantum.h"
#include "engine/grain/source_layout.h"

namespace quern {

LiveReading clear_of_head(LiveReading wish, double loop_frames, bool frozen) {
  // How much ground the reading has lost on a moving head after a share of the grain, in durations.
  const auto lost = [&](double share) { return share - wish.speed * glided(wish.growth, share); };
  // A glide turns round where it passes the head's own speed.
  const bool turns = wish.speed > 0 && wish.growth != 0;
  const double turn = turns ? std::clamp(-math::log(wish.speed) / wish.growth, 0.0, 1.0) : 0;
  const double most_lost = std::max({0.0, lost(turn), lost(1)});
  // A resting head may start again at any time, so a frozen loop must allow for both.
  const double most_gained = -std::min({0.0, lost(turn), lost(1) - (frozen ? 1 : 0)});

  // Input is recorded only after the quantum in which it arrives.
  const double sway = std::min(wish.sway, loop_frames / 4);
  const double nearest = quantum_frames + layout::guard + sway;
  const double farthest = loop_frames - layout::guard - sway;
  const double spread = most_lost + most_gained;
  if (spread * wish.duration > farthest - nearest) {
    wish.duration = (farthest - nearest) / spread;
  }
  wish.back = std::min(wish.back, farthest - most_lost * wish.duration);
  wish.back = std::max(wish.back, nearest + most_gained * wish.duration);
  return wish;
}

}  // namespace quern
