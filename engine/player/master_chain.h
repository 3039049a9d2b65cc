#pragma once

#include "engine/dsp/bus.h"
#include "engine/dsp/dc_blocker.h"
#include "engine/dsp/limiter.h"
#include "engine/dsp/ramp.h"
#include "engine/dsp/reverberator.h"
#include "engine/player/setup.h"

namespace quern {

using StereoTrack = std::array<Track, 2>;

/// From the sum of the grains to the speakers, one quantum later: dry and wet, reverb, gain, DC
/// blocker, limiter, and a fader for stopping. A stage at rest leaves every bit alone.
class MasterChain {
 public:
  static constexpr int fade_quanta = 4;

  explicit MasterChain(double rate);

  /// `live` says whether the piece has a live source, and `playing` whether the dry input passes.
  void set(const Settings& settings, bool live, bool playing);
  /// Forgets all sound, and puts every gain where it is heading.
  void reset();
  void fade_out() { fader_target_ = 0; }
  /// From silence.
  void fade_in();

  /// Takes the grains in `bus` and leaves the speakers there. Adds the feedback to `input`.
  void process(Bus bus, StereoTrack& input);

  [[nodiscard]] float limiter_gain() const { return limiter_.gain(); }

 private:
  void mix_live(Bus bus, StereoTrack& input);

  SmoothedGain dry_;
  SmoothedGain wet_;
  SmoothedGain feedback_;
  SmoothedGain reverb_dry_;
  SmoothedGain reverb_wet_;
  SmoothedGain gain_;
  SmoothedGain dc_amount_;
  Reverberator reverberator_;
  DcBlocker dc_blocker_;
  Limiter limiter_;
  bool limiting_ = true;
  float fader_ = 1;
  float fader_target_ = 1;
};

}  // namespace quern
