// The envelope and the wave that all of a chart's grains share.
#pragma once

#include <vector>

#include "app/ui/kit/box.h"
#include "engine/patch/patch.h"

namespace quern::ui {

void plot_chart_envelope(Box box, const Envelope& envelope);

/// One cycle, above the amplitudes of its harmonics.
class ChartWavePlot {
 public:
  void draw(Box box, const Source& source);

 private:
  std::vector<double> harmonics_;
  std::vector<float> cycle_;
};

}  // namespace quern::ui
