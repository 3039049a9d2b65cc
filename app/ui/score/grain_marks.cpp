#include "app/ui/score/grain_marks.h"

#include <algorithm>
#include <cmath>

#include "engine/base/bits.h"
#include "engine/dsp/random.h"
#include "engine/score/cursor.h"

namespace quern::ui {
namespace {

constexpr std::size_t most_marks = 12'000;
/// A dense score is read only at the start of each slice of the view.
constexpr int slices = 400;
constexpr std::size_t grains_in_slice = 400;
constexpr int passes_to_catch_up = 32;
constexpr double lowest_hz = 16;

GrainMark mark_of(const Grain& grain) {
  return {grain.time, static_cast<float>(grain.seconds()),
          static_cast<float>(std::log2(std::max(grain[LaneId::frequency], lowest_hz)) +
                             grain[LaneId::pitch] / 12),
          static_cast<float>(grain[LaneId::gain]), static_cast<float>(grain[LaneId::pan])};
}

/// The same for a grain in every view, so that the sample does not flicker as the view moves.
double lot_of(const GrainMark& mark) {
  return unit_interval(
      random_bits(bits_as<std::uint64_t>(mark.time), bits_as<std::uint32_t>(mark.octaves)));
}

}  // namespace

std::vector<GrainMark> grain_marks(const Score& score, Range seconds) {
  std::vector<GrainMark> marks;
  ScoreCursor cursor;
  cursor.start(score.image, seconds.low, seconds.low);
  // The grains in flight may lie far behind.
  for (int pass = 0; pass < passes_to_catch_up; ++pass) {
    cursor.begin(seconds.low);
    while (const Grain* grain = cursor.next(seconds.low)) {
      marks.push_back(mark_of(*grain));
    }
  }
  const std::size_t allowance = score.grains <= most_marks ? most_marks : grains_in_slice;
  for (int slice = 1; slice <= slices; ++slice) {
    const double until = seconds.low + (seconds.high - seconds.low) * slice / slices;
    const std::size_t full = marks.size() + allowance;
    const std::uint64_t skipped = cursor.skipped();
    cursor.begin(seconds.low);
    while (const Grain* grain = marks.size() < full ? cursor.next(until) : nullptr) {
      marks.push_back(mark_of(*grain));
    }
    if (marks.size() == full || cursor.skipped() > skipped + grains_in_slice) {
      cursor.start(score.image, until, until, InFlight::leave);
    }
  }
  if (marks.size() > most_marks) {
    const double share = static_cast<double>(most_marks) / static_cast<double>(marks.size());
    std::erase_if(marks, [share](const GrainMark& mark) { return lot_of(mark) > share; });
  }
  return marks;
}

}  // namespace quern::ui
