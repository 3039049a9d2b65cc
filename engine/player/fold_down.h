#pragma once

#include <array>
#include <cstddef>

#include "engine/base/limits.h"
#include "engine/dsp/bus.h"

namespace quern {

/// Plays a piece's speakers on a device's outputs. With enough outputs, each speaker has its own.
/// With too few, each is panned to where it stands in the ring, at the same power.
class FoldDown {
 public:
  void process(ConstBus speakers, Bus outputs);

 private:
  void arrange(std::size_t speakers, std::size_t outputs);

  std::size_t speakers_ = 0;
  std::size_t outputs_ = 0;
  /// For each speaker, its gain on each output.
  std::array<std::array<float, limits::speakers>, limits::speakers> gains_{};
};

}  // namespace quern
