#include "app/ui/stage/marks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace quern::ui {
namespace {

/// A stream with more marks than this gets smaller ones, so that it never covers the field.
constexpr float uncrowded = 14;

/// From 0 to 1, and always the same for one grain.
float lot_of(const GrainEvent& event) {
  const double key = event.clock + event.grain[LaneId::pan] + event.grain[LaneId::pitch];
  std::uint64_t bits = 0;
  std::memcpy(&bits, &key, sizeof bits);
  return static_cast<float>(((bits ^ (bits >> 29)) * 0x9e3779b97f4a7c15U) >> 48) / 65536;
}

/// The most marks that each stream may have, when those with fewer keep all of theirs.
float fair_share(std::array<float, limits::streams> counts) {
  std::sort(counts.begin(), counts.end());
  float left = most_marks * 0.9F;
  for (int i = 0; i < limits::streams; ++i) {
    const float share = left / static_cast<float>(limits::streams - i);
    if (counts[i] > share) {
      return share;
    }
    left -= counts[i];
  }
  return most_marks;
}

}  // namespace

void choose_marks(const std::deque<GrainEvent>& events, double now, double linger,
                  std::vector<Mark>& marks) {
  const auto shows = [&](const GrainEvent& event) {
    return event.clock <= now && event.clock + event.grain.seconds() + linger > now;
  };
  std::array<float, limits::streams> counts{};
  double loudest_db = -12;
  for (const GrainEvent& event : events) {
    counts[event.grain.stream % limits::streams] += shows(event) ? 1 : 0;
    loudest_db = std::max(loudest_db, event.grain[LaneId::gain]);
  }
  const float share = fair_share(counts);

  marks.clear();
  for (const GrainEvent& event : events) {
    const float count = counts[event.grain.stream % limits::streams];
    if (!shows(event) || lot_of(event) * count > share || marks.size() == most_marks) {
      continue;
    }
    const auto age = static_cast<float>(now - event.clock);
    const auto seconds = static_cast<float>(event.grain.seconds());
    const float fading = 1 - std::max(age - seconds, 0.F) / static_cast<float>(linger);
    const float through = std::min(age / std::max(seconds, 0.08F), 1.F);
    // Ten decibels less sound half as loud.
    const float loudness =
        std::exp2(static_cast<float>(event.grain[LaneId::gain] - loudest_db) / 10);
    marks.push_back({.grain = &event.grain,
                     .age = age,
                     .size = (0.2F + 0.8F * loudness) * (0.55F + 0.45F * fading) *
                             std::sqrt(uncrowded / std::max(count, uncrowded)),
                     .glow = (1 - 0.35F * through) * fading,
                     .sounding = through < 1});
  }
}

void choose_trace(GrainEvents events, int stream, double now, double seconds, int most,
                  std::vector<Mark>& marks) {
  const auto shows = [&](const GrainEvent& event) {
    return event.grain.stream == stream && event.clock <= now && event.clock > now - seconds;
  };
  const auto count = static_cast<float>(std::count_if(events.begin(), events.end(), shows));
  marks.clear();
  for (const GrainEvent& event : events) {
    if (shows(event) && lot_of(event) * count <= static_cast<float>(most)) {
      marks.push_back({.grain = &event.grain, .age = static_cast<float>(now - event.clock)});
    }
  }
}

}  // namespace quern::ui
