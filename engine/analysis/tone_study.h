// One grain's predicted lines beside the spectrum that the renderer really gives it.
#pragma once

#include <vector>

#include "engine/analysis/timbre.h"
#include "engine/grain/source.h"

namespace quern {

struct ToneStudy {
  /// None where the carrier or the modulator is a recording or noise, or the lines are too many.
  std::vector<Line> lines;
  /// Amplitudes at equal steps from 0 Hz to Nyquist.
  std::vector<float> spectrum;
};

/// Holds the grain steady, as Tone describes. A null modulator is a sine.
ToneStudy study_tone(const Grain& grain, const Voicing& voicing, const SourceView& source,
                     const SourceView* modulator, double rate);

}  // namespace quern
