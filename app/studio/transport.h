#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "app/document/document.h"
#include "app/studio/messages.h"
#include "app/studio/sounds.h"
#include "engine/player/client.h"

namespace quern {

/// Keeps the engine playing the document.
class Transport {
 public:
  Transport(Platform& platform, Document& document, Sounds& sounds, Messages& messages);

  /// Starts the device if need be, waits for the piece's sounds, and plays. `done` comes when the
  /// engine plays or cannot. A failure is also shown as a message.
  void play(Callback<Status> done = {});
  void stop();
  void toggle();
  /// From `play` on, while it is still `starting` too.
  [[nodiscard]] bool playing() const { return starting() || client_.playing(); }
  [[nodiscard]] bool starting() const { return phase_ != Phase::idle; }
  /// Whether Play has ever been pressed.
  [[nodiscard]] bool has_played() const { return has_played_; }

  void seek(double seconds);
  /// An end that is not after the start turns it off.
  void loop(double from_seconds, double to_seconds);
  [[nodiscard]] Range loop() const { return loop_; }
  /// Seconds into the piece, as heard.
  [[nodiscard]] double position() const;
  [[nodiscard]] const Meters& meters() const { return client_.meters(); }

  /// Plays a source plainly. None ends it.
  void audition(std::optional<int> source);
  [[nodiscard]] std::optional<int> auditioned() const;
  /// Loops `length` seconds of a piece that is not the document, once the device runs. The document
  /// comes back with `stop`, `play` or its own next change.
  void preview(const Piece& piece, const SourceFeeds& sources, double length, double from);
  [[nodiscard]] bool previewing() const { return previewing_; }
  /// The lanes in `own` come from `grain`, and the others from its stream.
  void inject(const Grain& grain, LaneMask own = ~LaneMask{0});
  void panic() { client_.panic(); }

  /// Starts the device without playing, for notes or input. A failure is shown as a message.
  void wake(Callback<Status> done = {});
  /// Gives the client the document and its sounds, if they have changed. Later edits join one that
  /// waits for its beat or bar.
  void sync(When when = When::now);
  Client& client() { return client_; }

  void update();

 private:
  enum class Phase : std::uint8_t { idle, opening_device, awaiting_sounds, awaiting_engine };

  void end_preview();
  void exchange();
  void advance_start();
  void finish_start(const Status& status);
  void watch_device();

  Platform& platform_;
  Document& document_;
  Sounds& sounds_;
  Messages& messages_;
  Client client_;

  Phase phase_ = Phase::idle;
  std::vector<Callback<Status>> waiting_;
  double ticked_at_ = 0;
  int stalled_updates_ = 0;
  double last_clock_ = 0;
  bool has_played_ = false;
  bool previewing_ = false;
  int engine_ = 0;
  int suspension_message_ = 0;
  std::uint64_t revision_ = 0;
  std::uint64_t identity_ = 0;
  std::uint64_t sounds_revision_ = 0;
  Range loop_{0, 0};
  double cue_ = 0;
  std::optional<int> auditioned_;
};

}  // namespace quern
