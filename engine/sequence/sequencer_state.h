// The inside of a Sequencer: it merges its runs and its delayed grains in time order.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "engine/sequence/delay_queue.h"
#include "engine/sequence/ensemble.h"
#include "engine/sequence/grain_cap.h"
#include "engine/sequence/run.h"
#include "engine/sequence/sequencer.h"

namespace quern {

struct Sequencer::State {
  State();

  void restart(const Program& next);
  /// Changes to `next` at `now`. On a tick, the streams that differ begin again.
  void adopt(const Program& next, bool on_tick);
  /// Lists the runs again, after any has come, gone or moved.
  void sort_runs();
  /// The next grain before `until`. It also gives null when `work`, a count of events, runs out.
  const SequencedGrain* advance(double until, std::int64_t& work);
  /// The same, after any seek and the grains that it found in flight.
  const SequencedGrain* next(double until, std::int64_t& work) {
    if (seeking) {
      return nullptr;
    }
    return in_flight_given < in_flight.size() ? &in_flight[in_flight_given++]
                                              : advance(until, work);
  }

  [[nodiscard]] std::span<const image::Block> streams() const {
    return std::span(blocks).first(header.stream_count);
  }
  /// The run that stands for a stream in the UI, or null.
  [[nodiscard]] const Run* shown_run(int stream) const;
  void delay(const SequencedGrain& item, std::uint64_t note) {
    skipped += delayed.push(item, note) ? 0 : 1;
  }

  Program program;
  image::Header header;
  std::array<image::Block, limits::streams> blocks;
  double now = 0;
  std::uint64_t skipped = 0;

  Program waiting;
  double switch_at = never;

  /// Earliest first, then two that are never due, so that the first two can always be read.
  std::vector<Run*> due;
  std::array<Run, limits::streams> runs;
  Run last_in_line;
  std::array<std::uint64_t, limits::streams> injections{};
  Ensemble ensemble;
  DelayQueue delayed;

  GrainCap cap;
  std::array<GrainCap, limits::streams> stream_caps;

  std::uint32_t audible = 0;  ///< Sets of streams.
  std::uint32_t newly_muted = 0;
  std::vector<GroupChange> group_changes;

  std::optional<double> seeking;
  std::vector<SequencedGrain> in_flight;  ///< What the last seek found sounding.
  std::size_t in_flight_given = 0;

  Context context;

 private:
  void read(const Program& next);
  void reset_run(std::size_t stream, double grid);
  void requeue_first();
  const SequencedGrain* take_delayed();
  bool admit(const Grain& grain, std::size_t stream_cap);
};

}  // namespace quern
