#pragma once

#include <cstdint>

#include "engine/sequence/image.h"

namespace quern {

/// Moves through a stream's sources at the speed `scan`.
class Playhead {
 public:
  void restart(double time) {
    since_ = time;
    seconds_there_ = 0;
  }
  /// Changes speed at `time` without a jump.
  void set_speed(double speed, double time) {
    if (speed != speed_ && time > since_) {
      seconds_there_ = seconds_at(time);
      since_ = time;
    }
    speed_ = speed;
  }
  [[nodiscard]] bool has_moved() const { return speed_ != 0 || seconds_there_ != 0; }
  [[nodiscard]] double seconds_at(double time) const {
    return time > since_ ? seconds_there_ + (time - since_) * speed_ : seconds_there_;
  }

 private:
  double speed_ = 0;
  double since_ = 0;
  double seconds_there_ = 0;
};

/// What the stream's order adds to `position`, in lengths of the source. The playhead has made
/// `passes` passes through it, and this is trigger number `trigger` of the run with this `salt`.
double ordered_place(const image::Stream& stream, double passes, std::uint64_t trigger,
                     std::uint64_t salt);

}  // namespace quern
