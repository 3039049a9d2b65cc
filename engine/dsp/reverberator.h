#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "engine/dsp/bus.h"
#include "engine/dsp/ramp.h"

namespace quern {

/// A feedback delay network of 16 lines, each with an all-pass to thicken the echoes, mixed by a
/// Hadamard matrix. Each speaker hears another row of the matrix, so their tails are uncorrelated.
/// Only the constructor allocates.
class Reverberator {
 public:
  explicit Reverberator(double rate);

  /// `decay_seconds` is the time to fall by 60 dB. At `damping` 1, 4 kHz falls 6 times as fast.
  void set(double decay_seconds, double damping);
  /// Replaces the bus with `dry` of itself and `wet` of its reverberation, which has the same power
  /// as a steady input.
  void process(Bus bus, Ramp dry, Ramp wet);
  void clear();

 private:
  static constexpr int line_count = 16;

  /// At least a quantum long, so a whole quantum can be read before any of it is written.
  class Delay {
   public:
    void resize(double frames);
    void read(Track& track) const;
    void write(const Track& track);
    void clear();
    [[nodiscard]] std::size_t frames() const { return samples_.size(); }

   private:
    std::vector<float> samples_;
    std::size_t head_ = 0;
  };

  struct Line {
    Delay delay;
    Delay all_pass;
    float delay_gain = 0;
    float all_pass_gain = 0;
  };

  void read_lines();
  void damp();
  void write_lines(ConstBus input);

  double rate_;
  std::array<Line, line_count> lines_;
  std::array<Track, line_count> rows_{};
  // Each line's low-pass: state = feed · input + pole · state.
  std::array<float, line_count> feeds_{};
  std::array<float, line_count> poles_{};
  std::array<float, line_count> states_{};
  float input_gain_ = 0;
  bool empty_ = true;
};

}  // namespace quern
