// Makes a recording's block in pieces, for a sound that is too long to hold twice. The bits are
// those of prepare_recording.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

#include "engine/base/audio.h"
#include "engine/base/progress.h"
#include "engine/grain/source.h"

namespace quern {

/// Fills `out` from one channel of a sound. The range lies inside the sound.
using SampleReader =
    std::function<void(std::uint32_t channel, std::size_t first, std::span<float> out)>;
/// Takes floats that belong at this place in a block.
using BlockWriter = std::function<void(std::size_t at, std::span<const float> floats)>;

SourceShape recording_shape(const Audio& audio);
/// The audio must outlive it.
SampleReader reader_of(const Audio& audio);

/// Where a channel's own samples lie in the block.
std::size_t samples_start(const SourceShape& shape, std::uint32_t channel);

/// Writes each remaining float of the block once, in no set order. False if `progress` stopped it.
bool complete_recording(const SourceShape& shape, const SampleReader& read,
                        const BlockWriter& write, const Progress& progress = {});

}  // namespace quern
