// What the analysis jobs take and give. The page and the worker both read this, and only the worker
// reads analysis_jobs.h.
#pragma once

#include "engine/analysis/partials.h"
#include "engine/grain/grain.h"
#include "engine/grain/voicing.h"

namespace quern {

// "analyse" takes PursuitOptions and a sound's file. Its first partial result is the SoundFacts and
// the Waveform, and each later one is more atoms and the SRR after each. It gives the Ending.
//
// These take SoundFacts and atoms:
//   "atoms_to_piece" and "atoms_to_texture" give a packed piece;
//   "atoms_to_list" and "atoms_to_chart" give a file's text;
//   "residual_to_piece" also takes the sound's file, and gives a packed piece that plays the sound
//   less the atoms, then the SourceShape and the block of its one source.

struct SoundFacts {
  double seconds = 0;
  double rate = 48000;
};

/// "find_partials" takes this and a sound's file, and gives the partials.
struct PartialsRequest {
  Range seconds{0, 1e9};  ///< A negative start counts from the end.
  int count = usual_partial_count;
};

/// "study_tone" takes this, a packed piece whose sources are the carrier and then the modulator if
/// it is no sine, and a file for each of those. It gives the lines and the spectrum.
struct ToneRequest {
  Grain grain;
  Voicing voicing;
  double rate = 48000;
};

}  // namespace quern
