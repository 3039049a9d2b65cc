#include "engine/player/fold_down.h"

#include <cmath>

#include "engine/dsp/math.h"
#include "engine/dsp/ramp.h"
#include "engine/grain/space.h"

namespace quern {

void FoldDown::arrange(std::size_t speakers, std::size_t outputs) {
  speakers_ = speakers;
  outputs_ = outputs;
  gains_ = {};
  for (std::size_t speaker = 0; speaker < speakers; ++speaker) {
    const std::span gains(gains_[speaker].data(), outputs);
    const double turns = static_cast<double>(speaker) / static_cast<double>(speakers);
    if (outputs == 1) {
      gains[0] = 1 / std::sqrt(static_cast<float>(speakers));
    } else if (speakers == 1) {
      speaker_gains(0, 1, gains.first(2));
    } else if (speakers <= outputs) {
      gains[speaker] = 1;
    } else if (outputs == 2) {
      speaker_gains(math::sin_turns(turns), 1, gains);
    } else {
      speaker_gains(turns <= 0.5 ? 2 * turns : 2 * turns - 2, 1, gains);
    }
  }
}

void FoldDown::process(ConstBus speakers, Bus outputs) {
  if (speakers.size() != speakers_ || outputs.size() != outputs_) {
    arrange(speakers.size(), outputs.size());
  }
  for (std::size_t output = 0; output < outputs_; ++output) {
    outputs[output] = {};
    for (std::size_t speaker = 0; speaker < speakers_; ++speaker) {
      if (const float gain = gains_[speaker][output]; gain != 0) {
        Ramp{gain, gain}.add(speakers[speaker], outputs[output]);
      }
    }
  }
}

}  // namespace quern
