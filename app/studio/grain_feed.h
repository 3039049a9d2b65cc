#pragma once

#include <cstdint>
#include <deque>

#include "app/document/document.h"
#include "app/studio/transport.h"

namespace quern {

/// The grains to draw: the engine's while it sounds, and otherwise the piece's first.
class GrainFeed {
 public:
  GrainFeed(Platform& platform, const Document& document, const Sounds& sounds,
            Transport& transport);

  /// In order of `clock`, for the last few seconds and as long as they sound. The newest may lie
  /// after `now`. A preview holds the first `preview_seconds` of the piece, from clock 0.
  [[nodiscard]] const std::deque<GrainEvent>& events() const {
    return previewing_ ? preview_ : heard_;
  }
  /// The moment that is being heard, on the events' clock. It moves smoothly.
  [[nodiscard]] double now() const { return previewing_ ? preview_seconds : now_; }
  /// Whether the events are a still picture of what Play would bring.
  [[nodiscard]] bool previewing() const { return previewing_; }
  /// Events from the engine so far. Its growth tells how many at the end of `events` are new.
  [[nodiscard]] std::uint64_t received() const { return received_; }

  static constexpr double preview_seconds = 4;

  void update();
  /// Grows with each new preview.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  void follow_clock();
  void make_preview();

  Platform& platform_;
  const Document& document_;
  const Sounds& sounds_;
  Transport& transport_;
  std::deque<GrainEvent> heard_;
  std::deque<GrainEvent> preview_;
  bool previewing_ = true;
  double now_ = 0;
  double clock_offset_ = 0;  ///< The engine's clock less the platform's.
  double busy_until_ = -1;
  double preview_made_at_ = -1;
  std::uint64_t preview_revision_ = 0;
  std::uint64_t received_ = 0;
  std::uint64_t revision_ = 0;
};

}  // namespace quern
