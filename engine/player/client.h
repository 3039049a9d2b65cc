#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/audio.h"
#include "engine/base/result.h"
#include "engine/player/connection.h"
#include "engine/player/midi.h"
#include "engine/player/sources.h"
#include "engine/player/telemetry.h"
#include "engine/score/piece.h"
#include "engine/sequence/sequencer.h"

namespace quern {

/// Drives an Engine from another thread or another wasm module. Calls only queue: nothing waits and
/// no command is lost. `exchange` moves the bytes. One thread uses it.
class Client {
 public:
  Client();
  ~Client();
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;

  /// Starts talking to a new engine that runs at `rate`, and sends it the piece and whether to
  /// play. Every other call may come before this one.
  void connect(double rate);
  /// Sends what is queued and reads the reports. Call it every frame, and at least once a second
  /// when nothing is drawn.
  void exchange(Connection& connection);
  /// Whether commands or sounds still wait to be sent.
  [[nodiscard]] bool busy() const;

  /// Changes what plays without restarting it. Cheap enough to call on every move of the mouse:
  /// only the latest edit is sent, and only its parts that differ. The piece must be valid. While
  /// stopped, every `when` means now. An edit made while another waits for its beat joins that one.
  void edit(const Piece& piece, const Sources& sources, When when = When::now);
  void edit(const Piece& piece, const SourceFeeds& sources, When when = When::now);
  /// The same for another piece, which starts from its beginning while the old grains fade.
  void load(const Piece& piece, const Sources& sources);
  void load(const Piece& piece, const SourceFeeds& sources);

  /// Plays from the place of the last seek, or from the start after a stop.
  void play();
  /// Fades everything out, notes and reverb included, and goes back to the start.
  void stop();
  void seek(double seconds);
  /// Repeats this stretch of the piece. An end that is not after the start turns it off.
  void loop(double from_seconds, double to_seconds);
  /// What was last asked for, until the engine reports that the piece has ended.
  [[nodiscard]] bool playing() const;

  /// Notes, the sustain pedal, bend, "all notes off" and "all sound off"; others are ignored.
  /// Notes sound while stopped too.
  void midi(const MidiMessage& message);
  /// Ends every note and grain, and lifts the pedal. The piece plays on.
  void panic();
  /// Adds one grain to `grain.stream`, `grain.time` seconds from now. The lanes in `own` come from
  /// `grain` and the others from the stream.
  void inject(const Grain& grain, LaneMask own = ~LaneMask{0});
  /// Plays a source of the piece plainly, in place of any earlier audition. None ends it.
  void audition(std::optional<int> source);
  void freeze(bool frozen);

  /// Records the speakers, before the guard. While stopped, it starts with the next sound: the
  /// first frame of `play`, a note or an injected grain.
  void start_recording();
  void stop_recording();
  /// True until the last frames have arrived after stop_recording.
  [[nodiscard]] bool recording() const;
  /// What has arrived since the last call, with the channel count of the recording's start.
  Audio take_recorded();
  /// Frames of this recording that became silence because `exchange` was not called for too long.
  [[nodiscard]] std::uint64_t frames_lost() const;

  /// Asks for a copy of the live source with this index. It arrives in take_live_buffer.
  void fetch_live_buffer(int source);
  /// In stereo, oldest frame first.
  std::optional<Audio> take_live_buffer();
  /// The peak of each quantum that went into the live buffers, newest last, for up to 60 seconds.
  /// It rests while frozen.
  [[nodiscard]] std::span<const float> live_peaks() const;

  [[nodiscard]] const Meters& meters() const;
  /// The grains reported since the last call, in time order.
  std::vector<GrainEvent> take_grains();
  /// Problems since the last call, such as a sound for which the engine has no memory.
  Warnings take_warnings();
  /// 0 before connect.
  [[nodiscard]] double rate() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// All the commands that make a new engine play a piece from its first quantum.
std::vector<std::byte> commands_to_play(const Piece& piece, const Sources& sources, double rate);
std::vector<std::byte> commands_to_play(const Piece& piece, const SourceFeeds& sources,
                                        double rate);

}  // namespace quern
