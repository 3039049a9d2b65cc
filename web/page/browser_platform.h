#pragma once

#include <memory>

#include "web/page/bridge.h"

namespace quern::web {

/// The Platform over the page's Host.
std::unique_ptr<Platform> make_browser_platform(const val& host);

/// From an array of `{name, bytes}`.
std::vector<NamedBlob> files_from(const val& array);

}  // namespace quern::web
