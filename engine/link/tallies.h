// What a ValueCoder has seen in each context.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace quern::links {

/// It has no initialisers, so that a table of them is copied as one block.
struct Tally {
  std::uint32_t context;
  std::uint16_t ones;
  std::uint16_t all;  ///< 0: the place is free.
};

/// A table of 2^`memory_bits` places. A context takes the first free one of the eight from its own
/// on. That rule is part of the link format.
class Tallies {
 public:
  explicit Tallies(int memory_bits);

  /// Null where the context is new and has no place. A new tally must be counted in at once.
  Tally* find(std::uint32_t context);

 private:
  std::size_t last_place_;
  /// Tables are made and copied often. An allocator reuses pieces this small, where it would map
  /// fresh memory for a whole table each time.
  std::vector<std::vector<Tally>> pages_;
};

}  // namespace quern::links
