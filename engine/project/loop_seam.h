// Makes a render loop: what follows its end is blended into its start.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/audio.h"

namespace quern {

class LoopSeam {
 public:
  /// Where the piece `has_ended`, what follows is only its ringing, and is added to the start.
  /// Otherwise the two are cross-faded. With `limited`, the blend stays within full scale.
  LoopSeam(std::uint64_t loop_frames, int rate, bool has_ended, bool limited);

  /// How much of the start is changed.
  [[nodiscard]] std::size_t frames() const { return frames_; }
  /// Takes that many frames from the loop's start, and from past its end.
  void prepare(const Audio& head, Audio tail);
  /// Call with each block of the loop in turn.
  void join(std::span<float* const> channels, std::size_t frames);

 private:
  std::size_t frames_;
  bool has_ended_;
  bool limited_;
  Audio tail_;
  double correlation_ = 0;
  std::size_t joined_ = 0;
};

}  // namespace quern
