#include "engine/grain/filter_setup.h"

#include <algorithm>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double full_resonance_db = 24;
constexpr double longest_ring_seconds = 2;
/// 1/Q of the two sections: 2·cos(π/8) and 2·cos(3π/8).
constexpr double wide_damping = 1.8477590650225735;
constexpr double narrow_damping = 0.7653668647301796;

double prewarped(double hz, double rate) {
  const double turns = std::clamp(hz, 1.0, 0.495 * rate) / (2 * rate);
  return math::sin_turns(turns) / math::cos_turns(turns);
}

/// Returns the gain that the section's high-pass output lacks.
double design(FilterSection& section, double g, double damping) {
  const double d = 1 / (1 + g * (g + damping));
  const double coupling = 2 * g * d;
  section = {.to_low = static_cast<float>(g * coupling),
             .to_band = static_cast<float>(coupling * coupling),
             .keep = static_cast<float>(2 * d - 1),
             .from_band = static_cast<float>((g + damping) / coupling)};
  return d;
}

}  // namespace

Filter design_filter(const Grain& grain, double rate) {
  Filter filter{};
  filter.lowpass = grain[LaneId::lowpass] > 0;
  filter.highpass = grain[LaneId::highpass] > 0;
  filter.ring_frames = static_cast<std::int32_t>(longest_ring_seconds * rate);
  const double narrow =
      narrow_damping * math::db_to_gain(-full_resonance_db * grain[LaneId::resonance]);
  double gain = 1;
  if (filter.lowpass) {
    const double g = prewarped(grain[LaneId::lowpass], rate);
    design(filter.sections[0], g, wide_damping);
    design(filter.sections[1], g, narrow);
    gain = 0.25;
  }
  if (filter.highpass) {
    const double g = prewarped(grain[LaneId::highpass], rate);
    gain *= design(filter.sections[2], g, wide_damping) * design(filter.sections[3], g, narrow);
  }
  filter.gain = static_cast<float>(gain);
  return filter;
}

}  // namespace quern
