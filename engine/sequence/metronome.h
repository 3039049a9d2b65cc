#pragma once

#include <cstdint>

#include "engine/grain/grain.h"
#include "engine/sequence/context.h"

namespace quern {

/// Decides when a run's triggers come. Onsets are reckoned by counting from the last change of
/// pace, never by adding up waits, so a steady stream does not drift.
class Metronome {
 public:
  /// `salt` gives it random numbers of its own.
  void set_stream(image::Block block, std::uint64_t salt);
  /// Puts the first trigger at `time`, which is `tick` on the beat's count.
  void begin(const Context& context, double time, double tick);

  /// The time of the next trigger, or of the next look at a signal.
  [[nodiscard]] double onset() const { return onset_; }
  /// False where the onset is only a place to go on searching for a crossing.
  [[nodiscard]] bool triggers() const { return triggers_; }
  /// Triggers a second, as the last trigger set it.
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] double last_onset() const { return last_onset_; }

  /// Moves on from trigger number `index`, whose first grain this is. `rate` is in triggers a
  /// second, and counts unless ticks or a signal set the pace.
  void advance(const Context& context, const Grain& grain, double rate, std::uint64_t index) {
    last_onset_ = onset_;
    if (steady_ && rate == rate_ && grain[LaneId::jitter] == 0) {
      count_ += 1;
      onset_ = origin_ + count_ / rate;
    } else {
      schedule(context, grain, rate, index);
    }
  }
  /// Goes on looking for a crossing, after the present onset.
  void search(const Context& context);
  /// Takes a live crossing from `time` on, if that is what it waits for.
  void listen(const Context& context, double time);

  /// After an edit at `now`: times the next trigger again, where `grain` is what the last trigger
  /// would be under the edit. An unchanged wait changes nothing.
  void retime(const Context& context, const Grain& grain, std::uint64_t index, double now);
  /// After any edit: keeps the next trigger on its tick.
  void follow_tempo(const Clock& clock, double now);

 private:
  void schedule(const Context& context, const Grain& grain, double rate, std::uint64_t index);
  /// The wait after a trigger, in mean waits.
  [[nodiscard]] double cycles(const Grain& grain, std::uint64_t index) const;
  /// From −jitter to jitter.
  [[nodiscard]] double deviation(const Grain& grain, std::uint64_t index) const;

  image::Block block_;
  std::uint64_t salt_ = 0;
  bool steady_ = false;
  bool triggers_ = true;
  double onset_ = never;
  double last_onset_ = 0;
  double rate_ = 0;

  double origin_ = 0;
  double count_ = 0;  ///< Mean waits from the origin to the onset.

  double tick_ = 0;  ///< The onset's place on the grid, and how far jitter moves it from there.
  double tick_shift_ = 0;
  double tick_wait_ = 0;

  std::uint64_t frame_ = 0;  ///< Where the search of a recording goes on, counted from the origin.
  double frame_rate_ = 0;
};

}  // namespace quern
