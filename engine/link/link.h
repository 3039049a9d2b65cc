// A whole piece in a URL's fragment. docs/link.md gives the format.
#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

/// The fragment of a valid patch, from "#" on, in letters and digits. It fails only where the patch
/// is too large for a link. A user's sound keeps its name and hash. The link is shortest while
/// `patch.seed` is the seed that the patch was generated from.
Result<std::string> make_link(const Patch& patch);

/// The fragment that holds a SOM-G chart's text.
Result<std::string> make_chart_link(std::string_view chart);

/// A valid patch, or a chart's text that is yet to be parsed.
using LinkContent = std::variant<Patch, std::string>;

/// Reads a whole URL or a fragment, as chat apps and mail leave them. The names of its sounds are
/// only names: find them by hash, and never open them as paths.
Result<LinkContent> read_link(std::string_view text);

/// Whether the text is a URL, one line from "#" on, or any other text around an intact link. It may
/// still be damaged. A patch or a chart that quotes a link is none.
bool looks_like_link(std::string_view text);

}  // namespace quern
