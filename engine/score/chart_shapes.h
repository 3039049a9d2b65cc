// A patch's envelopes and waves as a chart writes them.
#pragma once

#include <optional>
#include <vector>

#include "engine/patch/patch.h"
#include "engine/score/chart.h"

namespace quern {

/// FRM and ESP are scaled to peak 1, so each shape comes with the gain that undoes that.
struct ChartEnvelope {
  std::vector<Point> points;
  double gain = 1;
};

struct ChartWave {
  std::vector<Chart::Partial> partials;
  double gain = 1;
};

/// Curves become straight pieces that stay within about −90 dB of them.
ChartEnvelope chart_envelope(const Envelope& envelope, bool reversed, double duration_ms);

/// None for a source that is no sum of sines which ESP has room for.
std::optional<ChartWave> chart_wave(const Source& source);

}  // namespace quern
