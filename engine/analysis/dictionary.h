// The grid of atoms that the pursuit searches first: Hann windows of lengths an octave apart, each
// a quarter of its length after the last, at every frequency of their FFT.
#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "engine/analysis/residual.h"
#include "engine/dsp/fft.h"

namespace quern {

/// A place where an atom may be worth taking.
struct Candidate {
  float energy = 0;  ///< What it would have taken when it was last looked at.
  int centre = 0;
  int length = 0;
  float turns_per_frame = 0;

  [[nodiscard]] AtomShape shape() const {
    return {static_cast<double>(centre), static_cast<double>(length), turns_per_frame};
  }
  /// A total order, so that every standard library's heap gives the same sequence.
  auto operator<=>(const Candidate&) const = default;
};

/// Keeps one number for each tile of four windows, the most that an atom there may take, and
/// transforms only the tiles that can matter. So its memory is a fraction of the sound's.
class Dictionary {
 public:
  /// The longest window for a sound. The residual needs a margin of `margin_in_windows` of them.
  static int longest_window(std::size_t frames, double rate);
  static constexpr int margin_in_windows = 3;

  Dictionary(std::size_t frames, int longest);

  /// Adds the peaks that take at least `floor` to `candidates`. It raises `floor` if they are too
  /// many to keep. Gives up, with false, when `go_on` does.
  bool search(const Residual& residual, float& floor, std::vector<Candidate>& candidates,
              const std::function<bool()>& go_on);
  /// Notes that an atom of this shape and energy has left the residual.
  void disturb(const AtomShape& shape, double energy);
  /// The most that any atom on the grid is thought to take.
  [[nodiscard]] float ceiling() const;

 private:
  struct Scale {
    int length = 0;
    std::vector<float> window;
    std::unique_ptr<RealFft4> fft;
    std::vector<float> bounds;  ///< Tile t has its windows' centres from t·length on.
  };

  void transform(const Residual& residual, Scale& scale, int tile);
  float collect_peaks(int length, int tile, float floor, std::vector<Candidate>& candidates) const;

  std::vector<Scale> scales_;
  std::vector<Float4> frames_;
  std::vector<Complex4> spectrum_;
  std::vector<Float4> energies_;
};

}  // namespace quern
