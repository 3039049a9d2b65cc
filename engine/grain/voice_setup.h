#pragma once

#include "engine/grain/renderer.h"
#include "engine/grain/transposer.h"
#include "engine/grain/voice.h"

namespace quern {

/// Turns grains into voices. It remembers what it worked out for the last grain, because the next
/// one usually has the same gain or duration.
class VoiceSetup {
 public:
  explicit VoiceSetup(double rate) : rate_(rate), period_(1 / rate) {}

  /// Returns false if the grain would make no sound.
  bool set_up(Voice& voice, const Grain& grain, double onset, const Material& material,
              int speakers);

 private:
  struct Plan;
  void set_timing(Voice& voice, const Plan& plan);
  bool set_wave_carrier(Voice& voice, const Plan& plan) const;
  void set_sampled_carrier(Voice& voice, Plan& plan) const;
  double place_in_loop(Voice& voice, Plan& plan, double onset) const;
  void set_modulation(Voice& voice, const Plan& plan) const;
  bool set_modulator(Voice& voice, const Plan& plan) const;
  void set_extras(Voice& voice, const Plan& plan) const;

  Transposer transposer_;
  double rate_;
  double period_;
  double gain_db_ = 0;
  float amplitude_ = 1;
  double duration_ = 0;
  double dt_ = 0;
  std::int64_t hann_step_ = 0;
  float hann_recurrence_ = 0;
};

/// Works out the voice's gains from its amplitude and its place.
void place_in_room(Voice& voice, int speakers);

}  // namespace quern
