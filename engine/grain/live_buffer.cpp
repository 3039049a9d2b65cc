#include "engine/grain/live_buffer.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "engine/grain/quantum.h"
#include "engine/grain/source_layout.h"

namespace quern {
namespace {

/// How much of the old loop stays, `quanta` into a seam.
float kept_share(float quanta) {
  const float x = quanta / layout::live_seam_quanta;
  return x * x * (3 - 2 * x);
}

}  // namespace

layout::LiveState layout::live_state(const float* block) {
  LiveState state{};
  std::memcpy(&state, block, sizeof state);
  return state;
}

SourceShape live_shape(double seconds, double rate) {
  const auto quanta = static_cast<std::uint64_t>(std::ceil(seconds * rate / quantum_frames));
  return {.form = SourceForm::live,
          .channels = 2,
          .frames = std::max<std::uint64_t>(quanta, 1) * quantum_frames + layout::live_spare,
          .rate = rate};
}

void LiveBuffer::record(const float* left, const float* right, bool frozen) {
  layout::LiveState state = layout::live_state(block_);
  const std::uint32_t from = std::min(state.blend, layout::live_seam_quanta);
  if (frozen && from == layout::live_seam_quanta) {
    return;
  }
  state.blend = frozen ? from + 1 : std::max(from, 1U) - 1;
  state.freezes += state.blend == layout::live_seam_quanta ? 1 : 0;
  state.frozen = frozen ? 1 : 0;
  const float slope = (static_cast<float>(state.blend) - static_cast<float>(from)) / quantum_frames;

  const auto frames = static_cast<std::size_t>(shape_.frames);
  const std::size_t at = head();
  for (int channel = 0; channel < 2; ++channel) {
    const float* input = channel == 0 ? left : right;
    float* loop = block_ + layout::live_start(frames, channel);
    for (int n = 0; n < quantum_frames; ++n) {
      const float sample = std::abs(input[n]) < 1e6F ? input[n] : 0;  // and not NaN
      const float kept = kept_share(static_cast<float>(from) + slope * static_cast<float>(n));
      loop[at + n] = sample + kept * (loop[at + n] - sample);
    }
    std::copy_n(loop, layout::guard, loop + frames);
    std::copy_n(loop + frames - layout::guard, layout::guard, loop - layout::guard);
  }
  state.head = static_cast<std::uint32_t>((at + quantum_frames) % frames);
  std::memcpy(block_, &state, sizeof state);
}

std::span<const float> LiveBuffer::samples(int channel) const {
  return SourceView{shape_, block_}.samples(channel);
}

std::uint32_t LiveBuffer::head() const {
  const auto at = static_cast<std::uint32_t>(layout::live_state(block_).head % shape_.frames);
  return at - at % quantum_frames;
}

}  // namespace quern
