#pragma once

#include <cstdint>
#include <vector>

#include "engine/sequence/clock.h"
#include "engine/sequence/sequencer.h"

namespace quern {

/// Grains that wait for their time, in order of time, stream and birth. Its memory is reserved at
/// once, but touched only as far as it is used.
class DelayQueue {
 public:
  static constexpr std::size_t capacity = 32768;

  struct Waiting {
    SequencedGrain item;
    std::uint64_t note;  ///< As in RunName.
  };

  DelayQueue();
  void clear();

  /// Adds a copy whose time includes its delay. False if the queue is full.
  bool push(const SequencedGrain& item, std::uint64_t note);
  /// Takes out the first grain. It stays valid until the next push.
  Waiting& pop();

  /// Of the first grain. Infinite if there is none.
  [[nodiscard]] double time() const { return first_time_; }
  [[nodiscard]] int stream() const { return static_cast<int>(heap_.front().rank >> 56); }

 private:
  struct Entry {
    double time;
    std::uint64_t rank;
    std::uint32_t slot;
  };
  static bool later(const Entry& a, const Entry& b) {
    return a.time != b.time ? a.time > b.time : a.rank > b.rank;
  }

  double first_time_ = never;
  std::uint64_t births_ = 0;
  std::vector<Entry> heap_;
  std::vector<Waiting> slots_;
  std::vector<std::uint32_t> free_slots_;
};

}  // namespace quern
