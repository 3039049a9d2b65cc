#include "engine/player/audition.h"

#include <algorithm>

namespace quern {

void Audition::start(int source, Renderer& renderer) {
  if (playing()) {
    renderer.fade_out_group(group);
  }
  *this = {};
  source_ = source;
}

// A recording can outlast the longest grain, so it plays as rectangular grains of a second, end to
// end.
void Audition::play_quantum(std::span<const SourceView> sources, double rate, Renderer& renderer) {
  if (!playing() || static_cast<std::size_t>(source_) >= sources.size()) {
    source_ = -1;
    return;
  }
  const SourceView& source = sources[source_];
  const bool recorded = source.shape.form == SourceForm::recording;
  const double seconds =
      recorded ? static_cast<double>(source.shape.frames) / source.shape.rate : 1;

  const double onset = next_grain_seconds_ * rate - frames_played_;
  if (onset < quantum_frames && next_grain_seconds_ < seconds) {
    Grain grain = default_grain();
    grain[LaneId::position] = next_grain_seconds_ / seconds;
    grain[LaneId::duration] = std::clamp(1000 * (seconds - next_grain_seconds_),
                                         parameter(LaneId::duration).allowed.low, 1000.0);
    grain[LaneId::frequency] = 220;
    grain[LaneId::gain] = recorded ? 0 : -12;
    const EnvelopeView envelope{{.kind = recorded ? EnvelopeKind::rectangle : EnvelopeKind::tukey}};
    const Voicing voicing;
    renderer.start(grain, onset,
                   {.source = &source, .envelope = &envelope, .voicing = &voicing, .group = group});
    next_grain_seconds_ += 1;
  }
  frames_played_ += quantum_frames;
  if (frames_played_ >= seconds * rate) {
    source_ = -1;
  }
}

}  // namespace quern
