#include "engine/score/cursor.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/score/image_reader.h"

namespace quern {
namespace {

using score_image::Reader;

/// About a millisecond's work, and two million grains a second at the lowest sample rate.
constexpr int steps_in_quantum = 32768;
constexpr double shortest_loop_seconds = 0.01;

/// Counts the grains that sound at once, by nominal duration.
class Cap {
 public:
  Cap() { ends_.reserve(limits::grains_at_once); }

  void set_limit(int limit) { limit_ = std::clamp(limit, 1, limits::grains_at_once); }
  void clear() { ends_.clear(); }

  bool admit(const Grain& grain) {
    while (!ends_.empty() && ends_.front() <= grain.time) {
      std::pop_heap(ends_.begin(), ends_.end(), std::greater<>());
      ends_.pop_back();
    }
    if (static_cast<int>(ends_.size()) >= limit_) {
      return false;
    }
    ends_.push_back(grain.time + grain.seconds());
    std::push_heap(ends_.begin(), ends_.end(), std::greater<>());
    return true;
  }

 private:
  std::vector<double> ends_;
  int limit_ = limits::grains_at_once;
};

}  // namespace

bool is_valid_score_image(std::span<const std::byte> image) {
  return score_image::open(image).has_value();
}

struct ScoreCursor::State {
  Reader reader;
  Cap cap;
  bool loop = false;
  double origin = 0;  ///< The caller's time at the start of this pass.
  double now = 0;
  int steps_left = 0;
  std::uint64_t skipped = 0;

  [[nodiscard]] double pass_seconds() const {
    return std::max(reader.header().loop_seconds, shortest_loop_seconds);
  }

  bool start_next_pass(double until) {
    const double pass = pass_seconds();
    if (!loop || !(origin + pass < until)) {
      return false;
    }
    // More than one pass goes by where the loop is switched on long after the end.
    origin += pass * std::max(1.0, std::floor((now - origin) / pass));
    reader.seek(now - origin - reader.header().longest_grain_seconds);
    return true;
  }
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

void ScoreCursor::set_loop(bool loop) { state_->loop = loop; }

void ScoreCursor::set_max_grains(int max_grains) { state_->cap.set_limit(max_grains); }

void ScoreCursor::begin(double now) {
  state_->now = now;
  state_->steps_left = steps_in_quantum;
}

const Grain* ScoreCursor::next(double until) {
  State& state = *state_;
  while (state.steps_left > 0) {
    --state.steps_left;
    const Reader::Step step = state.reader.step(until - state.origin);
    if (step == Reader::Step::waiting ||
        (step == Reader::Step::done && !state.start_next_pass(until))) {
      return nullptr;
    }
    if (step != Reader::Step::grain) {
      continue;
    }
    Grain& grain = state.reader.grain();
    // Rounding must not carry a grain over the edge that it was chosen by.
    grain.time = std::min(grain.time + state.origin,
                          std::nextafter(until, -std::numeric_limits<double>::infinity()));
    const bool admitted = state.cap.admit(grain);
    if (grain.time + grain.seconds() > state.now) {
      if (admitted) {
        return &grain;
      }
      ++state.skipped;
    }
  }
  return nullptr;
}

double ScoreCursor::position(double now) const {
  const State& state = *state_;
  const double seconds = now - state.origin;
  if (state.loop) {
    return seconds - state.pass_seconds() * std::floor(seconds / state.pass_seconds());
  }
  return std::clamp(seconds, 0.0, state.reader.header().seconds);
}

bool ScoreCursor::ended(double now) const {
  const State& state = *state_;
  return !state.loop && state.reader.done() && now - state.origin >= state.reader.header().seconds;
}

std::uint64_t ScoreCursor::skipped() const { return state_->skipped; }

std::uint64_t for_each_score_grain(const Piece& piece, double until,
                                   const std::function<bool(const Grain&)>& visit) {
  if (!piece.score) {
    return 0;
  }
  Reader reader;
  reader.open(piece.score->image);
  Cap cap;
  cap.set_limit(piece.patch.master.max_grains);
  std::uint64_t skipped = 0;
  for (;;) {
    const Reader::Step step = reader.step(until);
    if (step == Reader::Step::waiting || step == Reader::Step::done) {
      return skipped;
    }
    if (step != Reader::Step::grain) {
      continue;
    }
    if (!cap.admit(reader.grain())) {
      ++skipped;
    } else if (!visit(reader.grain())) {
      return skipped;
    }
  }
}

}  // namespace quern
