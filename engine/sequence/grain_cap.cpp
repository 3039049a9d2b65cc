#include "engine/sequence/grain_cap.h"

namespace quern {

int GrainCap::sounding(double time) const {
  return static_cast<int>(
      std::count_if(ends_.begin(), ends_.end(), [&](double end) { return end > time; }));
}

bool GrainCap::make_room(double time, std::size_t cap) {
  if (is_heap_) {
    while (!ends_.empty() && ends_.front() <= time) {
      std::pop_heap(ends_.begin(), ends_.end(), std::greater{});
      ends_.pop_back();
    }
    is_heap_ = ends_.size() * 4 > cap * 3;
  } else {
    std::size_t kept = 0;
    for (const double end : ends_) {
      ends_[kept] = end;
      kept += end > time ? 1 : 0;
    }
    ends_.resize(kept);
    // A sweep that frees an eighth of the list pays for itself before the next one.
    is_heap_ = kept * 8 > cap * 7;
    if (is_heap_) {
      std::make_heap(ends_.begin(), ends_.end(), std::greater{});
    }
  }
  return ends_.size() < cap;
}

}  // namespace quern
