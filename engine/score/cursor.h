// Reads the grains of a score's image in time order.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "engine/grain/grain.h"
#include "engine/score/piece.h"

namespace quern {

/// Whether the tables of an image lie within it. It takes constant time. That is all a reader
/// needs: whatever the tables hold, each grain comes out with a finite time and with every lane in
/// its allowed range. The caller still checks `stream`, `source` and `envelope` against its own.
bool is_valid_score_image(std::span<const std::byte> image);

/// What happens to grains that began before the place where playing starts and still sound there.
enum class InFlight : std::uint8_t {
  join,   ///< They come out first, with their times in the past. For a start or a seek.
  leave,  ///< For a loop, or an image that replaces one whose grains ring on.
};

/// Only the constructor allocates, so it suits the audio thread. Times are on the caller's clock,
/// which runs on through seeks. A loop is a `start` at each of its ends. For each quantum:
///
///     cursor.begin(quantum_start);
///     while (const Grain* grain = cursor.next(quantum_end)) { ... }
class ScoreCursor {
 public:
  ScoreCursor();
  ~ScoreCursor();
  ScoreCursor(const ScoreCursor&) = delete;
  ScoreCursor& operator=(const ScoreCursor&) = delete;

  /// Plays `image` so that it is `position` seconds in at the time `now`. The image must outlive
  /// its use. One that is empty or not valid has no grains.
  void start(std::span<const std::byte> image, double position = 0, double now = 0,
             InFlight in_flight = InFlight::join);
  /// The cap on grains at once, by nominal duration.
  void set_max_grains(int max_grains);

  /// Allows a bounded amount more work. What a very dense score leaves undone comes out late.
  void begin(double now);
  /// The next grain that starts before `until`, or none. Its time may lie before `now`, and it
  /// stays valid until the next call.
  const Grain* next(double until);

  /// The place in the score at the time `now`.
  [[nodiscard]] double position(double now) const;
  /// Whether the score's length has passed and no grain is left.
  [[nodiscard]] bool ended(double now) const;
  /// Grains that the cap left out since `start`.
  [[nodiscard]] std::uint64_t skipped() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Calls `visit` in time order for every grain that starts before `until`, while it returns true.
/// Returns how many the cap skipped. Not for the audio thread: its work has no bound.
std::uint64_t for_each_score_grain(const Piece& piece, double until,
                                   const std::function<bool(const Grain&)>& visit);

}  // namespace quern
