#include "engine/sequence/clock.h"

#include <algorithm>
#include <cmath>

namespace quern {
namespace {

/// Each lap can start a grain, so laps must not be arbitrarily short.
constexpr double shortest_lap_seconds = 0.001;

}  // namespace

void Clock::set(const image::Header& header, double time) {
  if (header.tempo != tempo_) {
    tick_there_ = tick_at(time);
    tempo_since_ = time;
    tempo_ = header.tempo;
  }
  const double speed = header.timeline_speed;
  const bool ends = header.timeline_length > 0;
  const double length =
      ends ? std::max(header.timeline_length, shortest_lap_seconds * std::max(speed, 1.0)) : never;
  const bool loops = ends && header.timeline_loops != 0;
  if (speed != speed_ || length != length_ || loops != loops_) {
    place_there_ = timeline_at(time);
    timeline_since_ = time;
    speed_ = speed;
    length_ = length;
    loops_ = loops;
  }
}

double Clock::next_tick(double time, double grid) const {
  return grid * std::ceil(tick_at(time - instant) / grid);
}

double Clock::timeline_at(double time) const {
  const double seconds = travelled(time);
  if (!loops_) {
    return std::min(seconds, length_);
  }
  return std::max(0.0, seconds - length_ * std::floor(travelled(time + instant) / length_));
}

double Clock::end() const { return loops_ || speed_ == 0 ? never : time_of_travel(length_); }

Window Clock::window(const image::Stream& stream, double time) const {
  const double from = stream.start;
  const double to = std::min(stream.length > 0 ? from + stream.length : never, length_);
  if (from >= to) {
    return {};
  }
  if (loops_ && from == 0 && to == length_) {
    return {0, never};
  }
  if (speed_ == 0) {
    const double place = timeline_at(time);
    return place >= from && place < to ? Window{0, never} : Window{};
  }
  const double lap = loops_ ? std::floor(travelled(time) / length_) : 0;
  for (int ahead = 0; ahead < (loops_ ? 3 : 1); ++ahead) {
    const double lap_start = loops_ ? (lap + ahead) * length_ : 0;
    if (const double close = time_of_travel(lap_start + to); close > time + instant) {
      return {time_of_travel(lap_start + from), close};
    }
  }
  return {};
}

}  // namespace quern
