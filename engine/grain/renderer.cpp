#include "engine/grain/renderer.h"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "engine/grain/kernel/kernel.h"
#include "engine/grain/source_layout.h"
#include "engine/grain/voice_setup.h"

namespace quern {
namespace {

/// Room for the grains that count toward the limit, and for those that ring or fade beside them.
constexpr int voice_count = limits::grains_at_once * 3 / 2;

// After a voice's fade, the buses still hold what ran over into the next quantum.
static_assert(Renderer::fade_quanta == fade_steps + 1);

bool voice_reads(const Voice& voice, std::span<const std::byte> memory) {
  const auto within = [&](const void* pointer) {
    const std::less<const void*> before;
    return !before(pointer, memory.data()) && before(pointer, memory.data() + memory.size());
  };
  const auto head_reads = [&](const Head& head) {
    return head.form != HeadForm::sine && within(head.planes[0]);
  };
  return head_reads(voice.carrier) ||
         ((voice.features & feature::modulation) != 0 && head_reads(voice.modulator)) ||
         (voice.envelope_kind == EnvelopeKind::points && within(voice.envelope.points.data()));
}

/// A grain was placed for a head that kept moving. Once the head has rested and sets off again,
/// that no longer keeps them apart.
bool outlived_a_freeze(const Voice& voice) {
  const layout::LiveState state = layout::live_state(voice.live_block);
  return state.frozen == 0 && static_cast<std::int32_t>(state.freezes - voice.live_freezes) > 0;
}

}  // namespace

struct Renderer::State {
  explicit State(double rate) : setup(rate) {}

  VoiceSetup setup;
  PlayVoices play = choose_kernels();
  /// Left uninitialised, so that voices that never sound take no memory.
  std::unique_ptr<Voice[]> pool{new Voice[voice_count]};
  /// Those that sound, in birth order, then those that are free.
  std::vector<Voice*> voices;
  std::vector<Voice*> ended = std::vector<Voice*>(voice_count);
  std::size_t count = 0;
  bool groups_moved = false;
  bool ran_over = false;
  bool has_live = false;
  Workspace work;

  [[nodiscard]] std::span<Voice* const> sounding() const { return {voices.data(), count}; }

  template <typename Chosen>
  void fade_out(Chosen chosen) {
    for (Voice* voice : sounding()) {
      if (chosen(*voice)) {
        voice->fade_out();
      }
    }
  }

  /// The voices that ended last are used first, while the cache still holds them.
  void retire() {
    std::size_t kept = 0;
    std::size_t gone = 0;
    for (Voice* voice : sounding()) {
      voices[kept] = voice;
      ended[gone] = voice;
      kept += voice->over ? 0 : 1;
      gone += voice->over ? 1 : 0;
    }
    std::copy_n(ended.data(), gone, voices.data() + kept);
    count = kept;
  }
};

Renderer::Renderer(double rate) : state_(std::make_unique<State>(rate)) {
  sinc_filter(1);  // builds its tables here, and not on the audio thread
  for (int i = 0; i < voice_count; ++i) {
    state_->voices.push_back(&state_->pool[i]);
  }
}

Renderer::~Renderer() = default;

void Renderer::set_speakers(int speakers) {
  speakers = std::clamp(speakers, 1, limits::speakers);
  if (speakers == state_->work.speakers) {
    return;
  }
  std::fill(state_->work.buses.begin() + speakers, state_->work.buses.end(), SpeakerSum{});
  state_->work.speakers = speakers;
  for (Voice* voice : state_->sounding()) {
    place_in_room(*voice, speakers);
  }
}

void Renderer::set_group_gain(int group, float gain) {
  Ramp& ramp = state_->work.groups[group];
  state_->groups_moved = state_->groups_moved || gain != ramp.from;
  ramp.to = gain;
}

void Renderer::reset_group_gain(int group, float gain) {
  state_->work.groups[group] = {gain, gain};
}

void Renderer::begin() {
  if (std::exchange(state_->has_live, false)) {
    state_->fade_out([&](const Voice& voice) {
      const bool live = (voice.features & feature::live) != 0;
      state_->has_live = state_->has_live || live;
      return live && outlived_a_freeze(voice);
    });
  }
}

bool Renderer::start(const Grain& grain, double onset, const Material& material) {
  State& state = *state_;
  if (state.count == voice_count) {
    return false;
  }
  if (state.setup.set_up(*state.voices[state.count], grain, onset, material, state.work.speakers)) {
    ++state.count;
    state.has_live = state.has_live || material.source->shape.form == SourceForm::live;
  }
  return true;
}

void Renderer::finish(std::span<float* const> speakers) {
  State& state = *state_;
  state.ran_over = state.count > 0;
  state.play(state.sounding(), state.work);
  state.retire();
  for (int k = 0; k < state.work.speakers; ++k) {
    float* bus = state.work.buses[k].values;
    if (static_cast<std::size_t>(k) < speakers.size()) {
      std::copy_n(bus, quantum_frames, speakers[k]);
    }
    std::copy_n(bus + quantum_frames, quantum_frames, bus);
    std::fill_n(bus + quantum_frames, quantum_frames, 0.0F);
  }
  if (std::exchange(state.groups_moved, false)) {
    for (Ramp& ramp : state.work.groups) {
      ramp.from = ramp.to;
    }
  }
}

void Renderer::fade_out_group(int group) {
  state_->fade_out([&](const Voice& voice) { return voice.group == group; });
}

void Renderer::clear() {
  state_->count = 0;
  state_->ran_over = false;
  state_->work.buses.fill({});
}

bool Renderer::reads(std::span<const std::byte> memory) const {
  const auto voices = state_->sounding();
  return std::any_of(voices.begin(), voices.end(),
                     [&](const Voice* voice) { return voice_reads(*voice, memory); });
}

bool Renderer::silent() const { return state_->count == 0 && !state_->ran_over; }

}  // namespace quern
