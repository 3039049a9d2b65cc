#include "engine/sequence/delay_queue.h"

#include <algorithm>

namespace quern {

DelayQueue::DelayQueue() {
  heap_.reserve(capacity);
  slots_.reserve(capacity);
  free_slots_.reserve(capacity);
}

void DelayQueue::clear() {
  heap_.clear();
  slots_.clear();
  free_slots_.clear();
  first_time_ = never;
  births_ = 0;
}

bool DelayQueue::push(const SequencedGrain& item, std::uint64_t note) {
  if (heap_.size() == capacity) {
    return false;
  }
  auto slot = static_cast<std::uint32_t>(slots_.size());
  if (free_slots_.empty()) {
    slots_.push_back({item, note});
  } else {
    slot = free_slots_.back();
    free_slots_.pop_back();
    slots_[slot] = {item, note};
  }
  Grain& grain = slots_[slot].item.grain;
  grain.time += grain[LaneId::delay] / 1000;
  heap_.push_back({grain.time, std::uint64_t{grain.stream} << 56 | births_++, slot});
  std::push_heap(heap_.begin(), heap_.end(), later);
  first_time_ = heap_.front().time;
  return true;
}

DelayQueue::Waiting& DelayQueue::pop() {
  const std::uint32_t slot = heap_.front().slot;
  std::pop_heap(heap_.begin(), heap_.end(), later);
  heap_.pop_back();
  free_slots_.push_back(slot);
  first_time_ = heap_.empty() ? never : heap_.front().time;
  return slots_[slot];
}

}  // namespace quern
