#pragma once

#include <cstddef>
#include <span>

namespace quern {

/// The client's end of two byte streams: commands to the engine and reports from it. Neither call
/// waits, and the bytes may be cut anywhere.
class Connection {
 public:
  virtual ~Connection() = default;

  /// Takes as many of the bytes as there is room for, and returns how many.
  virtual std::size_t send(std::span<const std::byte> bytes) = 0;
  /// Fills the start of `room` with what has arrived, and returns how much.
  virtual std::size_t receive(std::span<std::byte> room) = 0;
};

}  // namespace quern
