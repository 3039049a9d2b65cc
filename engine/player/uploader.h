#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/result.h"
#include "engine/player/free_list.h"
#include "engine/player/parts.h"
#include "engine/player/protocol.h"
#include "engine/sequence/sequencer.h"

namespace quern {

/// Keeps the engine's arena stocked with the parts of the latest piece. It sends only what is not
/// there yet, and uses a block again only once the engine has said that nothing reads it.
class Uploader {
 public:
  /// A sound longer than this follows the rest of its piece, which plays without it meanwhile.
  static constexpr std::uint64_t long_sound_bytes = std::uint64_t{64} << 20;

  /// Takes the place of a piece that is still on its way.
  void want(Parts parts, When when, bool restart, Warnings& warnings);

  /// Each appends the next step, or returns false if there is none. The first sends all that the
  /// piece waits for and then binds it, and the second sends the long sounds.
  bool send_piece(std::vector<std::byte>& out);
  bool send_long_sound(std::vector<std::byte>& out);
  [[nodiscard]] bool busy() const { return bind_.has_value() || !unsent_.empty(); }
  /// Asks after a few of the blocks that are no longer wanted.
  void send_probes(std::vector<std::byte>& out);

  void on_probed(const protocol::Probed& answer);
  void on_out_of_memory(std::uint64_t arena_bytes, Warnings& warnings);

 private:
  struct Stored {
    Part part;
    protocol::Block block;
    std::uint64_t sent = 0;
    bool read_by_grains = false;
    bool wanted = true;
  };

  struct Timing {
    When when = When::now;
    bool restart = false;
  };

  void store_all(Warnings& warnings);
  bool store(const Part& part, bool read_by_grains);
  void send_next_bytes(std::vector<std::byte>& out);
  void send_bind(std::vector<std::byte>& out, Timing timing) const;
  /// None until all of the part has been sent.
  [[nodiscard]] std::optional<protocol::Block> find(const Part& part) const;

  Parts parts_;
  std::optional<Timing> bind_;
  FreeList free_list_;
  std::map<std::string, Stored> stored_;
  std::deque<Stored*> unsent_;  ///< Long sounds last.
  std::deque<protocol::Probe> retired_;
  std::deque<protocol::Probe> probing_;
  bool short_of_memory_ = false;
};

}  // namespace quern
