// A patch's envelopes and waves as a chart writes them.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/patch/patch.h"
#include "engine/score/chart.h"

namespace quern {

/// FRM is scaled to peak 1, so it comes with the gain that undoes that.
struct ChartEnvelope {
  std::vector<Point> points;
  double gain = 1;
};

/// Curves become straight pieces that stay within about −90 dB of them.
ChartEnvelope chart_envelope(const Envelope& envelope, bool reversed, double duration_ms);

/// Makes the one instrument of `chart`, whose grains are given in Hz, play a wave that is not
/// noise. ESP holds it if every grain has the same harmonics. Otherwise each grain becomes a stack
/// of sines, unless that makes more than `most_grains` or more than can sound at once.
bool give_wave(Chart& chart, const Source& source, std::size_t most_grains);

}  // namespace quern
