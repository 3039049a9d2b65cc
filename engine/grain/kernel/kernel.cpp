#include "engine/grain/kernel/kernel.h"

#include <algorithm>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/grain/kernel/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/cache_control.h>
// clang-format on

#include "engine/grain/kernel/filter-inl.h"
#include "engine/grain/kernel/timbre-inl.h"

HWY_BEFORE_NAMESPACE();
namespace quern::HWY_NAMESPACE {

inline constexpr std::size_t voices_fetched_at_once = 32;

/// Each voice reads its own corner of a source, which the cache has lost since the last quantum.
/// Asking for several voices' samples at once lets the waits overlap. Wasm has no prefetch, so
/// there they are really read, in a loop so short that the processor runs far ahead in it.
HWY_INLINE void prefetch(std::span<Voice* const> voices, Workspace& work) {
  struct Stretch {
    const float* first;
    int stride;
  };
  constexpr int strides = 8;
  Stretch stretches[2 * voices_fetched_at_once];
  Stretch* end = stretches;
  for (const Voice* voice : voices) {
    const Head& head = voice->carrier;
    const std::int64_t distance =
        stepped(0, head.step, std::min(voice->frames - voice->done, quantum_frames));
    if (!head.on_wave() && stays_within(head, distance)) {
      const auto stride = static_cast<int>(distance >> 32) / strides;
      end[0] = {head.planes[0] + (head.position >> 32), stride};
      if (head.channels == 2) {
        end[1] = {head.planes[1] + (head.position >> 32), stride};
      }
      end += head.channels;
    }
  }
  std::uint32_t seen = 0;
  for (const Stretch* stretch = stretches; stretch != end; ++stretch) {
    HWY_UNROLL(16)
    for (int k = 0; k <= strides; ++k) {
#if HWY_ARCH_WASM
      seen |= bits_as<std::uint32_t>(stretch->first[k * stretch->stride]);
#else
      hwy::Prefetch(stretch->first + k * stretch->stride);
#endif
    }
  }
  work.seen = seen;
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
  if ((voice.features & feature::drawn) != 0) {
    draw_envelope(voice, work, count);
  }
  voice.over = !filtered && count == left;
  sound(voice, work, count);
  filtered ? enqueue(voice, work, count) : mix_under_envelope(voice, work, count);
  voice.done += count;
  voice.wait = 0;
}

void play_voices(std::span<Voice* const> voices, Workspace& work) {
  while (!voices.empty()) {
    const auto some = voices.first(std::min(voices.size(), voices_fetched_at_once));
    prefetch(some, work);
    for (Voice* voice : some) {
      play(*voice, work);
    }
    voices = voices.subspan(some.size());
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
