#pragma once

#include <cstdint>

#include "engine/grain/source.h"

namespace quern {

/// The shape of a stereo loop that reaches `seconds` back.
SourceShape live_shape(double seconds, double rate);

/// Records into the block of a live source. The record head is kept in the block, where the
/// renderer finds it. A block of zeros is an empty loop. For the audio thread.
class LiveBuffer {
 public:
  LiveBuffer(const SourceShape& shape, float* block) : shape_(shape), block_(block) {}

  /// Takes the input that arrived while one quantum played. Call it after Renderer::finish for that
  /// quantum. While `frozen` the head rests; the seams where it stops and starts are cross-faded.
  void record(const float* left, const float* right, bool frozen);

  /// The loop's samples in one channel, and the index among them that is written next.
  [[nodiscard]] std::span<const float> samples(int channel) const;
  [[nodiscard]] std::uint32_t head() const;

 private:
  SourceShape shape_;
  float* block_;
};

}  // namespace quern
