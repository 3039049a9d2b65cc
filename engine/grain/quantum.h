#pragma once

namespace quern {

/// Sound is always made in quanta of this many frames, counted from the start, whatever blocks a
/// device or a caller asks for. That is why the output does not depend on the block size.
inline constexpr int quantum_frames = 128;

}  // namespace quern
