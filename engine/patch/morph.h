#pragma once

#include <vector>

#include "engine/patch/stream.h"

namespace quern {

/// The streams `amount` of the way from one scene to another: exactly `from` at 0 and `to` at 1.
/// Streams pair up by position. Numbers, ranges and curves move, each by its taper; whatever cannot
/// move changes half way. A stream that is muted or missing at one end fades. Two states that are
/// valid in a patch give a valid one.
std::vector<Stream> morph(const std::vector<Stream>& from, const std::vector<Stream>& to,
                          double amount);

}  // namespace quern
