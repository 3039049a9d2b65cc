#include "engine/dsp/fft.h"

#define kiss_fft_scalar quern::Float4
#define QUERN_KISSFFT_LANES
#include "engine/dsp/kissfft.h"

namespace quern {

struct RealFft4::Plan {
  KissPlan forward;
};

RealFft4::RealFft4(int size) : plan_(new Plan{KissPlan(size, false)}) {}

RealFft4::~RealFft4() = default;

void RealFft4::forward(std::span<const Float4> samples, std::span<Complex4> spectrum) {
  kiss_fftr(plan_->forward.get(), samples.data(), reinterpret_cast<kiss_fft_cpx*>(spectrum.data()));
}

}  // namespace quern
