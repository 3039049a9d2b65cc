#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "engine/grain/grain.h"
#include "engine/grain/source.h"
#include "engine/sequence/beat.h"

namespace quern {

/// What a Sequencer runs. It borrows both spans for as long as Sequencer::reads finds the image.
struct Program {
  std::span<const std::byte> image;  ///< From compile_image, or passed by is_valid_image.
  /// The patch's sources, which may change in place between calls. Scanning needs only their
  /// shapes; the crossings and pitch triggers read the blocks. A missing one counts as silence.
  std::span<const SourceView> sources;
};

enum class When : std::uint8_t { now, beat, bar };

struct SequencedGrain {
  Grain grain;
  PerLane<std::uint8_t> steps;  ///< The step that each lane used.
  std::uint16_t group = 0;      ///< For the renderer: the stream's index, or a note's own group.
};

/// What to do to one of the renderer's groups before the next quantum.
struct GroupChange {
  enum class Kind : std::uint8_t {
    move,      ///< Renderer::set_group_gain
    reset,     ///< Renderer::reset_group_gain
    fade_out,  ///< Renderer::fade_out_group
  };
  Kind kind = Kind::move;
  int group = 0;
  float gain = 1;
};

/// A set of lanes: bit n stands for LaneId n.
using LaneMask = std::uint64_t;
constexpr LaneMask lane_bit(LaneId lane) { return LaneMask{1} << static_cast<int>(lane); }

/// Turns a patch's image into grains, in order of time, then stream, then birth. Times are seconds
/// played since the start. The grains depend on no sample rate, nor on how the calls slice time.
/// Only the constructor allocates. One thread uses it.
///
/// For each quantum: group_changes(end), then next(end) until it gives null, then hear.
class Sequencer {
 public:
  Sequencer();
  ~Sequencer();
  Sequencer(const Sequencer&) = delete;
  Sequencer& operator=(const Sequencer&) = delete;

  /// Goes to time 0 and forgets notes and delayed grains. An empty Program gives no grains.
  void start(const Program& program);
  /// Takes an edited patch without restarting, and keeps the beat and the place on the timeline.
  /// On a beat or bar the change happens inside next(), and the streams that differ begin on that
  /// very tick. Any update replaces one that is still waiting.
  void update(const Program& program, When when = When::now);
  /// The program in force: the one that the last grain from next() belongs to.
  [[nodiscard]] const Program& program() const;
  /// When the waiting program takes over, if there is one.
  [[nodiscard]] std::optional<double> switch_time() const;
  /// Whether the image at this address is in force or waiting.
  [[nodiscard]] bool reads(const std::byte* image) const;

  /// The next grain that starts before `until`, valid until the next call. When there is none it
  /// gives null, and the time becomes `until`. Source and envelope are within the program's lists.
  const SequencedGrain* next(double until);
  /// The same, but each grain looked at takes 1 from `work`, whether it sounds or not. At 0 it
  /// gives null without reaching `until`, and can be called again.
  const SequencedGrain* next(double until, std::int64_t& work);

  /// Restarts and heads for `seconds`. Call catch_up until it gives true. Then next() first gives
  /// the grains that are in flight there, whose times lie in the past, and goes on as if it had
  /// played from the start.
  void seek(double seconds);
  /// Works through about `grains` grains, at some 30 ns each. True when no seek is left to do.
  bool catch_up(int grains);

  /// Adds one grain to `grain.stream`, at `grain.time` or now if that has passed. The lanes in
  /// `own` come from `grain` and the others from the stream, whose pattern is not disturbed.
  void inject(const Grain& grain, LaneMask own);

  /// Notes play the streams that have `notes`. Channels count from 1 (0 reaches every stream),
  /// velocity is from 0 to 1 and bend from −1 to 1. A `time` that has passed means now.
  void note_on(int channel, int note, double velocity, double time = 0);
  void note_off(int channel, int note, double time = 0);
  void sustain(int channel, bool down);
  void bend(int channel, double amount);
  /// Ends every note at once, and resets the pedals and wheels.
  void panic();

  /// The gains of notes' ADSRs for the quantum that ends at `until`, and the fading of notes that
  /// have ended and of streams that have been muted. Apply them in order.
  std::span<const GroupChange> group_changes(double until);

  /// The live input of the quantum that has just played. Its zero crossings trigger grains in the
  /// next one.
  void hear(std::span<const float> left, std::span<const float> right, double rate);

  [[nodiscard]] double time() const;
  [[nodiscard]] double beats() const;
  /// Seconds on the timeline, after its speed and its loop.
  [[nodiscard]] double timeline_time() const;
  /// Whether a timeline that does not loop has ended, and its last grain has been given.
  [[nodiscard]] bool finished() const;
  /// Whether no grain can come without a note, an injection, live input or an update.
  [[nodiscard]] bool idle() const;
  /// Grains sounding now, by nominal duration. It goes through up to 8192 numbers.
  [[nodiscard]] int sounding() const;
  /// Grains left out since the start, because of a cap or of too many waiting on `delay`.
  [[nodiscard]] std::uint64_t skipped() const;
  /// The step that each of a stream's lanes read last.
  [[nodiscard]] const PerLane<std::uint8_t>& steps(int stream) const;
  /// How many seconds of its sources a stream has scanned.
  [[nodiscard]] double playhead_seconds(int stream) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quern
