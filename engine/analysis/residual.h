// What is left of a sound while the pursuit takes atoms from it.
#pragma once

#include <array>
#include <vector>

#include "engine/analysis/phasor.h"
#include "engine/base/audio.h"

namespace quern {

/// Where an atom lies, counted in frames. Its level, phase and pan follow from the residual.
struct AtomShape {
  double centre = 0;
  double length = 0;
  double turns_per_frame = 0;

  [[nodiscard]] double start() const { return centre - length / 2; }
  [[nodiscard]] double end() const { return centre + length / 2; }
};

/// Amounts of an atom's two waveforms, window × sine and window × cosine, both from its start.
struct Quadrature {
  double sine = 0;
  double cosine = 0;

  [[nodiscard]] double dot(Quadrature other) const {
    return sine * other.sine + cosine * other.cosine;
  }
  Quadrature operator*(double factor) const { return {sine * factor, cosine * factor}; }
  Quadrature operator+(Quadrature other) const {
    return {sine + other.sine, cosine + other.cosine};
  }
};

/// Silence follows the sound, and counts, because a render holds whatever atoms leave there. Frames
/// before the start are never rendered, so atoms are cut off there.
class Residual {
 public:
  /// Frames may be read up to `margin` before the start and past the end.
  Residual(const Audio& sound, int margin);

  [[nodiscard]] int channels() const { return static_cast<int>(samples_.size()); }
  /// Frame 0 of a channel.
  [[nodiscard]] const float* samples(int channel) const;
  [[nodiscard]] double measure_energy() const;

  /// Makes this the shape that the calls below speak of, and correlates it with each channel.
  void aim(const AtomShape& shape);
  [[nodiscard]] Quadrature correlation(int channel) const;
  /// The amounts that best explain a correlation. They stay bounded where the two waveforms are
  /// nearly alike, or one is nearly nothing, as at 0 Hz.
  [[nodiscard]] Quadrature best_amounts(Quadrature correlation) const;
  /// How much energy subtracting would take from the channel.
  [[nodiscard]] double energy_drop(int channel, Quadrature amounts) const;
  void subtract(int channel, Quadrature amounts);

 private:
  void draw_waveforms(const AtomShape& shape);

  int margin_;
  std::vector<std::vector<float>> samples_;

  int first_frame_ = 0;
  std::vector<Complex4> waveforms_;  ///< Cosine in `re` and sine in `im`, four frames in each.
  double sine_energy_ = 0;
  double cosine_energy_ = 0;
  double overlap_ = 0;
  std::array<Quadrature, 2> correlations_{};
};

}  // namespace quern
