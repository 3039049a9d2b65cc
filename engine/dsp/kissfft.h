// Compiles kissfft into the file that includes this, for the sample type that `kiss_fft_scalar`
// names there, and with its tables from math.h. Everything stays private to that file, so two files
// can use two sample types.
#pragma once

#include <array>
#include <climits>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "engine/dsp/math.h"

// kissfft's functions have C linkage, which no namespace hides.
#ifdef QUERN_KISSFFT_LANES
#define kiss_fft kiss_fft_lanes
#define kiss_fft_alloc kiss_fft_alloc_lanes
#define kiss_fft_cleanup kiss_fft_cleanup_lanes
#define kiss_fft_next_fast_size kiss_fft_next_fast_size_lanes
#define kiss_fft_stride kiss_fft_stride_lanes
#define kiss_fftr kiss_fftr_lanes
#define kiss_fftr_alloc kiss_fftr_alloc_lanes
#define kiss_fftri kiss_fftri_lanes
#define kiss_fft_cpx kiss_fft_cpx_lanes
#define kiss_fft_state kiss_fft_state_lanes
#define kiss_fftr_state kiss_fftr_state_lanes
#define KissPlan KissPlanLanes
#endif

#define cos(radians) quern::math::cos(radians)
#define sin(radians) quern::math::sin(radians)
// NOLINTBEGIN(bugprone-suspicious-include)
#include <kiss_fft.c>
#include <kiss_fftr.c>
// NOLINTEND(bugprone-suspicious-include)
#undef cos
#undef sin

namespace quern {

class KissPlan {
 public:
  KissPlan(int size, bool inverse) {
    std::size_t bytes = 0;
    kiss_fftr_alloc(size, inverse ? 1 : 0, nullptr, &bytes);
    // kissfft's tables follow its header without padding, so the header must end on a boundary.
    constexpr std::size_t lead = sizeof(Aligned) - sizeof(kiss_fftr_state) % sizeof(Aligned);
    memory_.resize((lead + bytes) / sizeof(Aligned) + 1);
    state_ = kiss_fftr_alloc(size, inverse ? 1 : 0,
                             reinterpret_cast<std::byte*>(memory_.data()) + lead, &bytes);
  }
  KissPlan(const KissPlan&) = delete;
  KissPlan& operator=(const KissPlan&) = delete;

  [[nodiscard]] kiss_fftr_state* get() const { return state_; }

 private:
  struct alignas(16) Aligned {
    std::array<std::byte, 16> bytes;
  };
  std::vector<Aligned> memory_;
  kiss_fftr_state* state_ = nullptr;
};

}  // namespace quern
