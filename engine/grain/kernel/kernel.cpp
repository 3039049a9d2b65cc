#include "engine/grain/kernel/kernel.h"

#include <algorithm>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/grain/kernel/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/cache_control.h>
// clang-format on

#include "engine/grain/kernel/envelope-inl.h"
#include "engine/grain/kernel/filter-inl.h"
#include "engine/grain/kernel/timbre-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

/// Each voice reads its own corner of a source, which the cache has lost since the last quantum.
HWY_INLINE void prefetch(const Head& head) {
  constexpr int line = 16;
  if (head.form > HeadForm::table) {
    const float* at = head.planes[0] + (head.position >> 32);
    for (int i = 0; i < 6 * line; i += line) {
      hwy::Prefetch(at + i);
    }
  }
}

HWY_INLINE void play(Voice& voice, Workspace& work) {
  const int left = voice.frames - voice.done;
  // The live loop's next quantum is not recorded yet, and a batch of filters has no room for it.
  const bool may_run_over = (voice.features & (feature::live | feature::filter)) == 0;
  const int count =
      may_run_over && left <= quantum_frames ? left : std::min(left, quantum_frames - voice.wait);
  const bool filtered = (voice.features & feature::filter) != 0;
  if (filtered && work.batch.row_count + voice.carrier.channels > widest_vector) {
    flush(work.batch, work);
  }
  draw_envelope(work.envelope, voice, count);
  sound(voice, work, count);
  voice.done += count;
  if (filtered) {
    return enqueue(voice, work, count);
  }
  voice.over = count == left;
  mix(voice, work.signal.data(), work, voice.wait, count);
  voice.wait = 0;
}

void play_voices(std::span<Voice* const> voices, Workspace& work) {
  for (std::size_t i = 0; i < voices.size(); ++i) {
    if (i + 1 < voices.size()) {
      prefetch(voices[i + 1]->carrier);
    }
    play(*voices[i], work);
  }
  if (work.batch.voice_count > 0) {
    flush(work.batch, work);
  }
}

PlayVoices kernels() { return play_voices; }

}  // namespace quern::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace quern {

HWY_EXPORT(kernels);

PlayVoices choose_kernels() { return HWY_DYNAMIC_DISPATCH(kernels)(); }

}  // namespace quern
#endif
