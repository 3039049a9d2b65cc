#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "engine/player/arena.h"
#include "engine/player/performer.h"
#include "engine/player/protocol.h"
#include "engine/player/reporter.h"
#include "engine/player/ring.h"

namespace quern {

/// Reads the engine's commands, checks them and carries them out. A bad one is reported and
/// changes nothing.
class Dispatcher {
 public:
  Dispatcher(Arena& arena, Performer& performer, Reporter& reporter)
      : arena_(arena), performer_(performer), reporter_(reporter) {}

  Ring& ring() { return ring_; }

  /// Obeys about `budget` of work, counted as bytes copied. Returns whether more may be waiting.
  bool obey(std::size_t budget);

 private:
  using Bytes = std::span<const std::byte>;

  bool dispatch(protocol::Kind kind, Bytes body);
  template <typename Message>
  bool dispatch_as(Bytes body);

  bool obey(const protocol::Write& write, Bytes tail);
  bool obey(const protocol::Zero& zero, Bytes);
  bool obey(const protocol::Bind& bind, Bytes tail);
  bool obey(const protocol::Probe& probe, Bytes);
  bool obey(const protocol::Cue& cue, Bytes);
  bool obey(const protocol::Loop& loop, Bytes);
  bool obey(const protocol::Midi& midi, Bytes);
  bool obey(const protocol::Inject& inject, Bytes);
  bool obey(const protocol::Audition& audition, Bytes);
  bool obey(const protocol::Freeze& freeze, Bytes);
  bool obey(const protocol::Record& record, Bytes);
  bool obey(const protocol::FetchLive& fetch, Bytes);
  /// Copies `bytes` there, or zeros where there are none.
  bool fill(protocol::Block block, Bytes bytes);
  void report(protocol::Fault::Cause cause);

  Arena& arena_;
  Performer& performer_;
  Reporter& reporter_;
  Ring ring_{std::size_t{2} << 20};
  std::size_t work_ = 0;
  std::size_t bytes_to_skip_ = 0;  ///< Of a message that is too long to be one of ours.
  bool out_of_memory_ = false;     ///< Reported since the last bind.
  Setup arriving_;
  std::array<std::byte, protocol::longest_message> body_{};
};

}  // namespace quern
