// From a bind command to a Setup. The engine trusts nothing in the command.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "engine/player/protocol.h"
#include "engine/player/setup.h"

namespace quern {

/// None unless all of the block lies in the arena.
std::optional<std::span<std::byte>> find_block(std::span<std::byte> arena, protocol::Block block);

/// Fills `setup`, and says whether it is safe to play. A source that lies past the arena's end,
/// because memory ran out, is silent.
bool read_binding(const protocol::Bind& bind, std::span<const std::byte> tail,
                  std::span<std::byte> arena, Setup& setup);

/// Whether recording into the live sources of `recorder` leaves all else in `other` alone. They may
/// be the same setup.
bool records_safely(const Setup& recorder, const Setup& other);

}  // namespace quern
