#pragma once

#include <cstdint>

#include "engine/sequence/context.h"
#include "engine/sequence/lane_reader.h"
#include "engine/sequence/metronome.h"
#include "engine/sequence/period_tracker.h"
#include "engine/sequence/playhead.h"

namespace quern {

/// Who a run is.
struct RunName {
  std::uint8_t stream = 0;
  std::uint16_t group = 0;
  std::uint64_t note = 0;  ///< Which note since the start, from 1. 0: the stream's own run.
};

/// One stream in progress, on the timeline or for a note.
class Run {
 public:
  /// Goes to the lanes' first steps, with no trigger to come.
  void reset(image::Block block, RunName name);
  /// Follows the stream's windows on the timeline from `now`. If one is open, the first trigger
  /// comes at once; with ticks, it waits for a multiple of `grid`.
  void join_timeline(const Context& context, double now, double grid);
  /// Plays from `time` until told to end.
  void play_note(const Context& context, double time);
  void end_at(double time);
  void set_transposition(double semitones) { transposition_ = semitones; }
  /// Goes on with an edited stream, or under a changed clock. `grid` is as for join_timeline.
  void adopt(image::Block block, Context& context, double now, double grid = 1);
  /// Takes the live crossings that have just been heard.
  void listen(const Context& context, double now);

  /// When fire() is due.
  [[nodiscard]] double time() const { return time_; }
  /// Orders runs that are due at the same time.
  [[nodiscard]] std::uint64_t rank() const { return rank_; }
  [[nodiscard]] const RunName& name() const { return name_; }
  [[nodiscard]] const image::Stream& stream() const { return block_.head<image::Stream>(); }
  [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }
  [[nodiscard]] const Playhead& playhead() const { return playhead_; }

  /// Does what is due, and says whether that gave a grain that sounds.
  [[gnu::always_inline]] bool fire(Context& context) {
    const bool first_copy = copies_left_ == 0;
    if (first_copy && (time_ + instant >= window_.close || !metronome_.triggers())) {
      pass_time(context);
      return false;
    }
    Grain& grain = out_.grain;
    grain.time = time_;
    if (adjusts_) {
      read_adjusted(context, first_copy);
    } else {
      lanes_.read(context, first_copy, out_);
      if (first_copy) {
        open_trigger(context, grain[LaneId::density]);
      }
    }
    if (--copies_left_ == 0) {
      wait_for_onset();
    }
    const std::uint64_t index = grains_++;
    const double chance = grain[LaneId::chance];
    return chance >= 1 || unit_interval(random_bits(stream().chance_key + salt_, index)) < chance;
  }

  /// The last grain. Its time does not include its delay.
  [[nodiscard]] const SequencedGrain& grain() const { return out_; }

  /// The stream's injected grain number `index`, made without touching the run.
  [[nodiscard]] SequencedGrain injected(Context& context, const Grain& given, LaneMask own,
                                        std::uint64_t index) const;

 private:
  void take(image::Block block);
  void begin(const Context& context, double time, double tick);
  void pass_time(const Context& context);
  void open_trigger(const Context& context, double rate) {
    const double copies = out_.grain[LaneId::copies];
    copies_left_ = copies > 1 ? static_cast<int>(copies) : 1;
    metronome_.advance(context, out_.grain, rate, triggers_++);
  }
  void wait_for_onset() {
    time_ = metronome_.onset() < window_.close ? metronome_.onset() : window_.close;
  }

  /// Reads the lanes, then adds the playhead, the note, the level and the normalising.
  void read_adjusted(Context& context, bool first_copy);
  [[nodiscard]] double scanned_position(const Context& context, const Grain& grain,
                                        std::uint64_t trigger) const;
  double follow_pitch(const Context& context);
  double normalizing_db();

  double time_ = never;
  std::uint64_t rank_ = 0;
  Window window_;
  int copies_left_ = 0;
  bool adjusts_ = false;
  std::uint64_t triggers_ = 0;
  std::uint64_t grains_ = 0;
  Metronome metronome_;
  SequencedGrain out_;
  LaneReader lanes_;

  image::Block block_;
  RunName name_;
  std::uint64_t salt_ = 0;
  std::uint64_t fingerprint_ = 0;
  image::Timing timing_ = image::Timing::manual;
  bool has_own_run_ = false;
  double began_ = never;
  Playhead playhead_;
  PeriodTracker tracker_;
  double transposition_ = 0;

  /// What the lanes themselves gave, which is what other lanes follow.
  struct {
    double position = 0;
    double pitch = 0;
    double gain = 0;
  } plain_;
  double overlap_ = 0;  ///< The last one normalised, and its answer.
  double overlap_db_ = 0;
};

}  // namespace quern
