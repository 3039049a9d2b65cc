// The patch file.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

inline constexpr int patch_format_version = 1;

/// Reads a file's bytes in any encoding, and validates the patch. An error starts with a line and
/// column, or with an address such as "streams/0/lanes/pitch".
Result<Patch> read_patch(std::string_view bytes, Warnings* warnings = nullptr);

/// Canonical JSON, ending in a newline: keys in a fixed order, and no defaults.
std::string write_patch(const Patch& patch);

/// Fails if read_patch would refuse the canonical JSON for its size. Quick for any usual patch.
Status check_file_size(const Patch& patch);

/// The patch without the lanes that only repeat their default, as files and links hold it.
Patch without_default_lanes(Patch patch);

/// One lane as a patch would hold it: `7`, `{"range": [0, 1]}` or `{"steps": [1, 2]}`. The patch
/// that takes it still needs validating.
Result<Lane> read_lane(std::string_view json, LaneId id);

}  // namespace quern
