#include "app/studio/overload.h"

#include <algorithm>

namespace quern {
namespace {

constexpr float heavy_load = 0.9F;
constexpr double bearable_load = 0.6;
/// A shorter spell is more likely another program than this piece.
constexpr double lasting_seconds = 2;
constexpr double reminder_seconds = 60;
constexpr int least_cap = 32;

}  // namespace

void OverloadWatch::update(const Meters& meters) {
  const double now = platform_.now();
  if (meters.load < heavy_load || meters.grains == 0) {
    calm_at_ = now;
  }
  overloaded_ = now - calm_at_ > lasting_seconds;
  if (!overloaded_ || now < quiet_until_) {
    return;
  }
  quiet_until_ = now + reminder_seconds;
  // Cost grows in a line with the grains that sound at once.
  const int cap =
      std::max(least_cap, static_cast<int>(meters.grains * bearable_load / meters.load));
  if (cap >= static_cast<int>(meters.grains)) {
    messages_.warn("This device cannot keep up, even with few grains. Try closing other programs.");
    return;
  }
  messages_.warn("This device cannot keep up with " + std::to_string(meters.grains) +
                     " grains at once. A lower cap helps, but changes the sound.",
                 {"Cap at " + std::to_string(cap), [this, cap] {
                    messages_.check(document_.edit(
                        "Grain cap", [cap](Patch& patch) { patch.master.max_grains = cap; }));
                    quiet_until_ = platform_.now() + 2 * lasting_seconds;
                  }});
}

}  // namespace quern
