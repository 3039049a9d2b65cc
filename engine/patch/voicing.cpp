#include "engine/patch/voicing.h"

#include <algorithm>

namespace quern {

Voicing voicing_of(const Stream& stream) {
  Voicing voicing{.interpolation = stream.interpolation,
                  .modulation = stream.modulation,
                  .envelope_scales_mod = stream.envelope_scales_mod,
                  .envelope_scales_drive = stream.envelope_scales_drive};
  if (stream.shaper) {
    std::vector<double> terms = stream.shaper->terms;
    if (stream.shaper->form == ShaperForm::polynomial) {
      terms = chebyshev_from_polynomial(terms);
    } else {
      terms.insert(terms.begin(), 0.0);  // no DC
    }
    terms.resize(std::min(terms.size(), voicing.shaper.size()));
    voicing.shaper_terms = static_cast<std::uint32_t>(terms.size());
    std::copy(terms.begin(), terms.end(), voicing.shaper.begin());
  }
  return voicing;
}

}  // namespace quern
