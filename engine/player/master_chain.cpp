#include "engine/player/master_chain.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"
#include "engine/grain/quantum.h"

namespace quern {
namespace {

static_assert(track_frames == quantum_frames);

/// Far past any music, and far enough below the largest float for the effects to stay finite.
constexpr float loudest = 1e12F;

/// Even speakers take the left channel and odd ones the right. One speaker takes their mean.
void add_input(const StereoTrack& input, Ramp gain, Bus bus) {
  const float share = bus.size() == 1 ? 0.5F : std::sqrt(2.0F / static_cast<float>(bus.size()));
  const Ramp ramp{gain.from * share, gain.to * share};
  for (std::size_t index = 0; index < std::max(bus.size(), input.size()); ++index) {
    ramp.add(input[index % input.size()], bus[index % bus.size()]);
  }
}

/// The grains in stereo, softly held below full scale so that no loop can run away.
StereoTrack saturated_stereo(ConstBus bus) {
  StereoTrack sides{};
  for (std::size_t index = 0; index < std::max(bus.size(), sides.size()); ++index) {
    Ramp{}.add(bus[index % bus.size()], sides[index % sides.size()]);
  }
  for (Track& side : sides) {
    for (float& sample : side) {
      const float audible = flush_tiny(sample);
      sample = audible / std::sqrt(1 + audible * audible);
    }
  }
  return sides;
}

}  // namespace

MasterChain::MasterChain(double rate)
    : dry_(rate),
      wet_(rate),
      feedback_(rate),
      reverb_dry_(rate),
      reverb_wet_(rate),
      gain_(rate),
      dc_amount_(rate),
      reverberator_(rate),
      dc_blocker_(rate),
      limiter_(rate) {
  set({}, false, false);
  reset();
}

void MasterChain::set(const Settings& settings, bool live, bool playing) {
  const LiveMix mix = live ? settings.live : LiveMix{};
  dry_.aim(playing ? mix.dry : 0);
  wet_.aim(mix.wet);
  feedback_.aim(mix.feedback);
  reverb_dry_.aim(math::cos_turns(settings.reverb.mix / 4));
  reverb_wet_.aim(math::sin_turns(settings.reverb.mix / 4));
  if (settings.reverb.mix > 0) {
    reverberator_.set(settings.reverb.decay, settings.reverb.damping);
  }
  gain_.aim(math::db_to_gain(settings.gain_db));
  limiting_ = settings.limiter != 0;
  dc_amount_.aim(limiting_ ? 1 : 0);
}

void MasterChain::reset() {
  for (SmoothedGain* gain :
       {&dry_, &wet_, &feedback_, &reverb_dry_, &reverb_wet_, &gain_, &dc_amount_}) {
    gain->jump();
  }
  reverberator_.clear();
  dc_blocker_.clear();
  limiter_.clear();
  fader_ = 1;
  fader_target_ = 1;
}

void MasterChain::fade_in() {
  fader_ = 0;
  fader_target_ = 1;
}

void MasterChain::process(Bus bus, StereoTrack& input) {
  for (Track& track : bus) {
    confine(track, loudest);
  }
  mix_live(bus, input);

  const Ramp direct = reverb_dry_.next();
  if (const Ramp reflected = reverb_wet_.next(); reflected.rests_at(0)) {
    reverberator_.clear();
    direct.scale(bus);
  } else {
    reverberator_.process(bus, direct, reflected);
  }

  gain_.next().scale(bus);
  if (const Ramp amount = dc_amount_.next(); !amount.rests_at(0)) {
    dc_blocker_.process(bus, amount);
  }
  limiter_.process(bus, limiting_);

  const float before = fader_;
  constexpr float step = 1.0F / fade_quanta;
  fader_ = std::clamp(fader_target_, before - step, before + step);
  Ramp{before, fader_}.scale(bus);
}

void MasterChain::mix_live(Bus bus, StereoTrack& input) {
  const Ramp dry = dry_.next();
  const Ramp feedback = feedback_.next();
  StereoTrack returned;
  if (!feedback.rests_at(0)) {
    returned = saturated_stereo(bus);
  }
  wet_.next().scale(bus);
  if (!dry.rests_at(0)) {
    add_input(input, dry, bus);
  }
  if (!feedback.rests_at(0)) {
    feedback.add(returned[0], input[0]);
    feedback.add(returned[1], input[1]);
  }
}

}  // namespace quern
