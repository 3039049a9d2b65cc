// Apart from the pursuit, so that a program that only shows analyses does not hold one.
#include "engine/analysis/pursuit.h"
#include "engine/base/numbers.h"

namespace quern {
namespace {

const char* reason(Ending ending) {
  switch (ending) {
    case Ending::reached_srr:
    case Ending::reached_count:
      return "";
    case Ending::spent_budget:
      return "; stopped early because the sound is noisy: ask for more atoms to go on";
    case Ending::crowded:
      return "; stopped early because no more grains can sound at once";
    case Ending::exhausted:
      return "; stopped early because no atom fits what is left";
    case Ending::cancelled:
      return "; cancelled";
  }
  return "";
}

}  // namespace

std::string summary(const Analysis& analysis) {
  return std::to_string(analysis.atoms.size()) + (analysis.atoms.size() == 1 ? " atom" : " atoms") +
         ", SRR " + print_fixed(analysis.srr_db(), 1) + " dB" + reason(analysis.ending);
}

}  // namespace quern
