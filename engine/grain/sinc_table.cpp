#include "engine/grain/sinc_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "engine/dsp/kaiser.h"

namespace quern {
namespace {

constexpr int phases = 1 << sinc_phase_bits;
/// Filter k serves steps up to 1 + k/eighths.
constexpr int eighths = 8;

struct Filters {
  std::array<std::vector<float>, eighths + 1> storage;
  std::array<SincFilter, eighths + 1> filters{};

  Filters() {
    for (int k = 0; k <= eighths; ++k) {
      // Reading slowly, only images must go: pass to 0.4 and stop from 0.6. Reading fast, pass to
      // 0.4 and stop from 0.5 of the output's rate.
      const int taps = k == 0 ? 32 : 64 + 64 * k / eighths;
      const double cutoff = k == 0 ? 0.5 : 0.45 * 64 / taps;
      std::vector<float>& rows = storage[k];
      rows.resize(static_cast<std::size_t>(phases + 1) * taps);
      for (std::size_t n = 0; n <= rows.size() / 2; ++n) {
        const std::size_t phase = n / taps;
        const double x =
            static_cast<double>(n % taps) + 1 - taps / 2.0 - static_cast<double>(phase) / phases;
        rows[n] = static_cast<float>(kaiser_lowpass(x, cutoff, taps / 2.0));
        rows[rows.size() - 1 - n] = rows[n];
      }
      filters[k] = {taps, rows.data()};
    }
  }
};

}  // namespace

const SincFilter& sinc_filter(double step) {
  static const Filters all;
  return all.filters[static_cast<int>(std::ceil((std::clamp(step, 1.0, 2.0) - 1) * eighths))];
}

}  // namespace quern
