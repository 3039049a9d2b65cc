// Moves an atom off the grid, to the time, length and frequency where it takes the most.
#pragma once

#include <array>
#include <vector>

#include "engine/analysis/residual.h"

namespace quern {

/// Works on the residual near one atom, shifted down to 0 Hz and summed in blocks, so that trying a
/// shape costs the same whatever its length.
class Refinement {
 public:
  explicit Refinement(const Residual& residual) : residual_(residual) {}

  /// About how much energy a shape on the grid would take now.
  double energy_of(const AtomShape& on_grid);
  /// The best shape near one on the grid.
  AtomShape refined(const AtomShape& on_grid);

 private:
  static constexpr int blocks_in_window = 32;
  /// A refined atom stays within this many of the first window's lengths.
  static constexpr int reach = 3;
  static constexpr int most_blocks = blocks_in_window * reach;

  void gather(const AtomShape& on_grid, int windows);
  [[nodiscard]] double energy_at(const AtomShape& shape) const;
  [[nodiscard]] AtomShape confined(AtomShape shape) const;
  void climb(AtomShape& shape, double& energy, const AtomShape& step) const;

  const Residual& residual_;
  AtomShape origin_;
  int first_frame_ = 0;
  int block_frames_ = 1;
  int blocks_ = 0;
  std::array<std::array<Complex4, most_blocks / 4>, 2> sums_{};
  std::vector<Complex4> oscillator_;
};

}  // namespace quern
