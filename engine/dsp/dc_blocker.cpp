#include "engine/dsp/dc_blocker.h"

#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double cutoff_hz = 3;
/// Under the last bit of a 24-bit file. Dropping it lets the output come to true silence.
constexpr double negligible_offset = 1e-8;

}  // namespace

DcBlocker::DcBlocker(double rate) : share_(1 - math::exp(-2 * math::pi * cutoff_hz / rate)) {}

void DcBlocker::process(Bus bus, Ramp amount) {
  const double kept = 1 - share_;
  for (std::size_t channel = 0; channel < bus.size(); ++channel) {
    Track& track = bus[channel];
    double offset = offsets_[channel];
    // The recurrence goes two frames at a time, which halves its chain of dependent operations. The
    // mean of neighbouring offsets gives the bilinear filter, whose gain never passes 1.
    Track offsets;
    for (int frame = 0; frame < track_frames; frame += 2) {
      const double first = share_ * track[frame];
      const double between = kept * offset + first;
      const double after = kept * kept * offset + (kept * first + share_ * track[frame + 1]);
      offsets[frame] = static_cast<float>(offset + between);
      offsets[frame + 1] = static_cast<float>(between + after);
      offset = after;
    }
    offsets_[channel] = std::abs(offset) < negligible_offset ? 0 : offset;
    Ramp{-0.5F * amount.from, -0.5F * amount.to}.add(offsets, track);
  }
}

}  // namespace quern
