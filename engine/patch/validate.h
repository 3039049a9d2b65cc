#pragma once

#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

/// Whether the engine can play this patch and the formats can hold it. The error starts with the
/// address of the fault. A valid patch has:
/// - every number finite and within its parameter's range, and every list within its limit;
/// - at least one source and one envelope, and no index that can fall outside them;
/// - ranges that run upward, and stay above 0 where they are logarithmic;
/// - curves with some weight, keyframes and points in order, and each LCG's seed below its m
///   (a and c may reach 2^32 whatever m is);
/// - no cycle among lanes, and only known scales and factory sounds.
Status validate(const Patch& patch);

/// The lane that this one follows, if any.
std::optional<LaneId> leader_of(const Stream& stream, LaneId lane);

/// The least and the greatest value that a lane can give, before any tuning. Its stream must have
/// no cycle.
Range lane_bounds(const Stream& stream, LaneId lane);

}  // namespace quern
