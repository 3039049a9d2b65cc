#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/limits.h"
#include "engine/sequence/run.h"

namespace quern {

/// The notes that are sounding, each with one run for every stream that it plays. Times must not
/// lie in the past.
class Ensemble {
 public:
  /// More than can sound, so that a stolen note's groups can fade before they are used again.
  static constexpr int voice_count = 30;
  /// Notes' groups come after those of the streams.
  static constexpr int groups = limits::streams * (1 + voice_count);

  void note_on(std::span<const image::Block> streams, const Context& context, int channel, int note,
               double velocity, double time);
  void note_off(int channel, int note, double time);
  void sustain(int channel, bool down, double time);
  void bend(int channel, double amount);
  void panic();
  /// The same, for a new start: the next note is the first again.
  void restart();

  /// Goes on with edited streams.
  void adopt(std::span<const image::Block> streams, Context& context, double now);
  /// Adds the groups' changes for the quantum from `now` to `until`, and ends the runs whose
  /// release is over. True if any ended.
  bool move_gains(double now, double until, std::vector<GroupChange>& changes);

  void add_runs(std::vector<Run*>& runs);
  /// Whether the run with this group and note number still plays.
  [[nodiscard]] bool plays(int group, std::uint64_t note) const;
  /// The newest note's run of a stream, or null.
  [[nodiscard]] const Run* newest_run(int stream) const;

 private:
  using StreamSet = std::uint32_t;

  struct Voice {
    StreamSet playing = 0;
    StreamSet starting = 0;  ///< Their groups need a first gain.
    StreamSet ended = 0;     ///< Their groups need fading out.
    std::uint64_t number = 0;
    std::uint64_t freed_at = 0;  ///< How many notes had been played when it fell free.
    int channel = 0;
    int note = 0;
    bool key_down = false;
    double amplitude = 0;
    double on_time = 0;
    double off_time = never;
    std::array<Run, limits::streams> runs;
  };

  Voice& free_voice();
  void end(Voice& voice, StreamSet streams);
  void release(Voice& voice, double time);
  /// Gives the voice's runs their transposition and their end.
  void tune(Voice& voice);
  [[nodiscard]] int group_of(const Voice& voice, int stream) const;

  static constexpr int channels = 17;
  std::array<Voice, voice_count> voices_;
  std::array<bool, channels> pedals_{};
  std::array<double, channels> wheels_{};
  std::uint64_t notes_played_ = 0;
};

}  // namespace quern
