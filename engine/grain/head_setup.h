// Points a head at a source: the right channels, and the copy that suits its speed.
#pragma once

#include <algorithm>
#include <cmath>

#include "engine/grain/head.h"
#include "engine/grain/source.h"
#include "engine/grain/source_layout.h"

namespace quern {

/// `fastest` is the most cycles a frame that the head will reach. Returns false if the wave has
/// nothing to play.
bool aim_at_wave(Head& head, const SourceView& source, double fastest);

/// For a recording, noise or the live loop. `fastest` is in samples of the source a frame. Returns
/// how many samples of the chosen octave make one of the source's.
[[gnu::always_inline]] inline double aim_at_samples(Head& head, HeadExtras& extras,
                                                    const SourceView& source, int channel,
                                                    Interpolation interpolation, double fastest) {
  const SourceShape& shape = source.shape;
  const bool live = shape.form == SourceForm::live;
  const bool sinc = interpolation == Interpolation::sinc;
  const double limit = sinc ? 2 : steady_step_limit;
  // The first octave is chosen without a branch: in a cloud it is a toss of a coin.
  int octave = static_cast<int>(fastest >= limit) & static_cast<int>(!live);
  double scale = 1 - 0.5 * octave;
  while (fastest * scale >= limit && !live && octave < layout::octaves - 1) {
    ++octave;
    scale /= 2;
  }
  const auto frames = static_cast<std::size_t>(shape.frames);
  const std::size_t start =
      live ? layout::live_start(frames, 0) : layout::octave_start(frames, octave);
  head.planes[0] = source.block + start;
  head.channels = 1;
  if (shape.channels > 1) {
    const std::size_t plane = live ? layout::guarded(frames) : layout::plane_size(frames);
    if (channel > 0) {
      head.planes[0] += (std::min<std::uint32_t>(channel, shape.channels) - 1) * plane;
    } else if (shape.channels == 2) {
      head.planes[1] = head.planes[0] + plane;
      head.channels = 2;
    } else {
      head.planes[0] += shape.channels * plane;
    }
  }
  head.length = static_cast<std::int64_t>(shape.frames << (32 - octave));
  head.form = interpolation == Interpolation::linear ? HeadForm::linear : HeadForm::cubic;
  if (sinc) {
    head.form = HeadForm::sinc;
    extras.sinc = &sinc_filter(fastest * scale);
  }
  return scale;
}

}  // namespace quern
