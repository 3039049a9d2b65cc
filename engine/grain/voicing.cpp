#include "engine/grain/voicing.h"

namespace quern {
namespace {

/// Row k holds Tk's coefficients, from x^0 up.
std::vector<std::vector<double>> chebyshev_rows(std::size_t count) {
  std::vector<std::vector<double>> rows{{1}, {0, 1}};
  for (std::size_t k = 2; k < count; ++k) {
    std::vector<double> row(k + 1);
    for (std::size_t power = 0; power < k; ++power) {
      row[power + 1] += 2 * rows[k - 1][power];
      row[power] -= power < k - 1 ? rows[k - 2][power] : 0;
    }
    rows.push_back(row);
  }
  return rows;
}

}  // namespace

std::vector<double> chebyshev_from_polynomial(std::span<const double> d) {
  const auto rows = chebyshev_rows(d.size());
  std::vector<double> h(d.begin(), d.end());
  for (std::size_t k = h.size(); k-- > 0;) {
    h[k] /= rows[k][k];
    for (std::size_t power = 0; power < k; ++power) {
      h[power] -= h[k] * rows[k][power];
    }
  }
  return h;
}

std::vector<double> polynomial_from_chebyshev(std::span<const double> h) {
  const auto rows = chebyshev_rows(h.size());
  std::vector<double> d(h.size());
  for (std::size_t k = 0; k < h.size(); ++k) {
    for (std::size_t power = 0; power <= k; ++power) {
      d[power] += h[k] * rows[k][power];
    }
  }
  return d;
}

}  // namespace quern
