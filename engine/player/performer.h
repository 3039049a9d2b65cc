#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <span>

#include "engine/grain/renderer.h"
#include "engine/player/audition.h"
#include "engine/player/master_chain.h"
#include "engine/player/midi.h"
#include "engine/player/setup.h"
#include "engine/player/telemetry.h"
#include "engine/score/cursor.h"
#include "engine/score/keyboard.h"
#include "engine/sequence/sequencer.h"

namespace quern {

class GrainWatcher {
 public:
  virtual ~GrainWatcher() = default;
  /// `onset` is in frames from the start of the quantum. A score's grains have no steps.
  virtual void on_grain(const Grain& grain, const PerLane<std::uint8_t>* steps, double onset) = 0;
};

/// Plays a Setup, one quantum at a time. The Engine and the OfflineRenderer both make their sound
/// with it, which is why they agree. Only the constructor allocates. One thread uses it.
class Performer {
 public:
  explicit Performer(double rate, GrainWatcher* watcher = nullptr);

  /// Another piece, from its start.
  void load(const Setup& setup);
  void edit(const Setup& setup, When when);
  /// The setup in force.
  [[nodiscard]] const Setup& setup() const { return setups_[current_]; }
  /// The one that waits for its beat, if any.
  [[nodiscard]] const Setup* waiting() const { return waiting_ ? &setups_[1 - current_] : nullptr; }
  /// Whether either setup points into this memory.
  [[nodiscard]] bool uses(std::span<const std::byte> memory) const;
  [[nodiscard]] bool grains_read(std::span<const std::byte> memory) const {
    return renderer_.reads(memory);
  }

  void play();
  void stop() { cue(false, 0); }
  void seek(double seconds) { cue(playing_, seconds); }
  void loop(Range seconds) { loop_ = seconds; }
  void freeze(bool frozen) { frozen_ = frozen; }
  /// A note starts or ends `delay_seconds` into the next quantum.
  void midi(const MidiMessage& message, double delay_seconds = 0);
  void panic();
  /// `grain.time` counts from now.
  void inject(Grain grain, LaneMask own);
  void audition(int source) { audition_.start(source, renderer_); }

  /// Makes a quantum, and returns the speakers of the one before. `input` is left as the live
  /// sources recorded it.
  ConstBus render(StereoTrack& input);

  /// Whether the piece ran in the last quantum, or a note or an injected grain sounded.
  [[nodiscard]] bool active() const { return active_; }
  [[nodiscard]] bool playing() const { return playing_; }
  [[nodiscard]] bool recording_input() const { return live_ && !frozen_; }
  [[nodiscard]] std::uint64_t started() const { return started_; }
  [[nodiscard]] std::uint64_t skipped() const;
  [[nodiscard]] float limiter_gain() const { return master_.limiter_gain(); }
  /// Fills in all that the performer knows.
  void describe(Meters& meters) const;

 private:
  [[nodiscard]] bool has_score() const { return !setup().score.empty(); }
  [[nodiscard]] bool streams_play() const { return playing_ && !has_score(); }
  [[nodiscard]] bool loops() const;
  [[nodiscard]] Program program_of(const Setup& setup) const;
  /// The sequencer's and the cursor's time, `frames` into this quantum.
  [[nodiscard]] double time(int frames = 0) const;
  [[nodiscard]] double position() const;

  void cue(bool playing, double seconds);
  void rewind(bool playing, double seconds);
  void hush();
  void follow_sequencer();
  void apply_settings();
  bool get_ready();
  void apply_group_changes();
  void start_stream_grains();
  void start_score_grains();
  void start_grain(const Grain& grain, int group, const PerLane<std::uint8_t>* steps);
  void record_input(const StereoTrack& input);
  void check_end();

  double rate_;
  GrainWatcher* watcher_;
  Sequencer sequencer_;
  ScoreCursor cursor_;
  ChartKeyboard keyboard_;
  Audition audition_;
  Renderer renderer_;
  MasterChain master_;

  std::array<Setup, 2> setups_;
  int current_ = 0;
  bool waiting_ = false;
  When waiting_for_ = When::now;
  bool settings_stale_ = false;  ///< They reach the renderer and the master between quanta.

  bool playing_ = false;
  bool frozen_ = false;
  bool live_ = false;
  double cue_seconds_ = 0;
  Range loop_{0, 0};
  std::bitset<128> keys_;

  int hush_quanta_ = 0;  ///< Until the old sound has faded and can be cleared.
  bool cued_ = false;    ///< Time stands at the cue, until the hush and any seek are over.
  bool active_ = false;
  bool quiet_ = true;
  double origin_seconds_ = 0;
  double frames_ = 0;  ///< Since the origin.

  std::uint64_t started_ = 0;
  std::uint64_t skipped_ = 0;  ///< Beside those that the sequencer and the cursor now count.
  double score_overlap_ = 0;   ///< An estimate of a score's grains at once.
  std::size_t speakers_ = 2;
  std::array<Track, limits::speakers> bus_{};
};

}  // namespace quern
