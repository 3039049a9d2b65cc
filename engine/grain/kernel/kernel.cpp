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

/// Whether the voice is of the commonest kind, a plain mono recording in stereo, at a steady level.
HWY_INLINE bool is_plain(const Voice& voice, const Workspace& work, int count) {
  const Head& head = voice.carrier;
  const Ramp& level = work.groups[voice.group];
  return voice.features == 0 && head.form == HeadForm::cubic && head.channels == 1 &&
         work.speakers == 2 && level.from == level.to && is_steady(head, count);
}

/// sound() and mix() in one loop.
HWY_INLINE void play_plain(Voice& voice, Workspace& work, int count) {
  const StereoOut out(voice, work, voice.wait, work.groups[voice.group].to);
  read_steady<true>(voice.carrier.planes[0], voice.carrier, count, [&](int i, V x) HWY_ATTR {
    const V value = x * load(work.envelope + i);
    out.add(i, value, value);
  });
  advance(voice.carrier, count);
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
  voice.over = !filtered && count == left;
  if (is_plain(voice, work, count)) {
    play_plain(voice, work, count);
  } else {
    sound(voice, work, count);
    filtered ? enqueue(voice, work, count)
             : mix(voice, work.signal.data(), work, voice.wait, count);
  }
  voice.done += count;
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
