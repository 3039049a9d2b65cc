#include "engine/score/cursor.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/score/image_reader.h"
#include "engine/sequence/grain_cap.h"

namespace quern {
namespace {

using score_image::Reader;

/// About a millisecond's work, and two million grains a second at the lowest sample rate.
constexpr int steps_in_quantum = 32768;

bool admit(GrainCap& cap, int max_grains, const Grain& grain) {
  if (!cap.has_room(grain.time, std::clamp(max_grains, 1, limits::grains_at_once))) {
    return false;
  }
  cap.add(grain.time + grain.seconds());
  return true;
}

}  // namespace

bool is_valid_score_image(std::span<const std::byte> image) {
  return score_image::open(image).has_value();
}

struct ScoreCursor::State {
  Reader reader;
  GrainCap cap;
  int max_grains = limits::grains_at_once;
  double origin = 0;  ///< The caller's time at the score's start.
  double now = 0;
  int steps_left = 0;
  std::uint64_t skipped = 0;
};

ScoreCursor::ScoreCursor() : state_(std::make_unique<State>()) {}
ScoreCursor::~ScoreCursor() = default;

void ScoreCursor::start(std::span<const std::byte> image, double position, double now,
                        InFlight in_flight) {
  State& state = *state_;
  position = std::isfinite(position) ? position : 0;
  state.reader.open(image);
  state.origin = now - position;
  state.skipped = 0;
  if (in_flight == InFlight::join) {
    state.cap.clear();
    state.reader.seek(position - state.reader.header().longest_grain_seconds);
  } else {
    state.reader.seek(position);
  }
  begin(now);
}

void ScoreCursor::set_max_grains(int max_grains) { state_->max_grains = max_grains; }

void ScoreCursor::begin(double now) {
  state_->now = now;
  state_->steps_left = steps_in_quantum;
}

const Grain* ScoreCursor::next(double until) {
  State& state = *state_;
  while (state.steps_left > 0) {
    --state.steps_left;
    const Reader::Step step = state.reader.step(until - state.origin);
    if (step == Reader::Step::waiting || step == Reader::Step::done) {
      return nullptr;
    }
    if (step != Reader::Step::grain) {
      continue;
    }
    Grain& grain = state.reader.grain();
    // Rounding must not carry a grain over the edge that it was chosen by.
    grain.time = std::min(grain.time + state.origin,
                          std::nextafter(until, -std::numeric_limits<double>::infinity()));
    const bool admitted = admit(state.cap, state.max_grains, grain);
    if (grain.time + grain.seconds() > state.now) {
      if (admitted) {
        return &grain;
      }
      ++state.skipped;
    }
  }
  return nullptr;
}

double ScoreCursor::position(double now) const { return std::max(0.0, now - state_->origin); }

bool ScoreCursor::ended(double now) const {
  const State& state = *state_;
  return state.reader.done() && now - state.origin >= state.reader.header().seconds;
}

std::uint64_t ScoreCursor::skipped() const { return state_->skipped; }

std::uint64_t for_each_score_grain(const Piece& piece, double until,
                                   const std::function<bool(const Grain&)>& visit) {
  if (!piece.score) {
    return 0;
  }
  Reader reader;
  reader.open(piece.score->image);
  GrainCap cap;
  std::uint64_t skipped = 0;
  for (;;) {
    const Reader::Step step = reader.step(until);
    if (step == Reader::Step::waiting || step == Reader::Step::done) {
      return skipped;
    }
    if (step != Reader::Step::grain) {
      continue;
    }
    if (!admit(cap, piece.patch.master.max_grains, reader.grain())) {
      ++skipped;
    } else if (!visit(reader.grain())) {
      return skipped;
    }
  }
}

}  // namespace quern
