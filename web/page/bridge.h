// How the page's C++ reaches its JavaScript: the Host of web/src/page/host.js.
#pragma once

#include <emscripten/val.h>

#include <functional>
#include <string>
#include <vector>

#include "app/studio/platform.h"

namespace quern::web {

using emscripten::val;

/// Registers a function for JavaScript to call through the module's `deliver`, by this number.
int listen(Callback<val> listener);
void stop_listening(int listener);

/// Calls back when the promise settles. A rejection gives its message.
void when_settled(const val& promise, Callback<Result<val>> done);
/// The same, where the value is of no interest.
void when_done(const val& promise, Callback<Status> done);

/// Wraps a Uint8Array, or a browser's Blob, which cannot be read from here.
Blob blob_from(val bytes);
Blobs blobs_from(const val& array);
/// What `blob_from` wrapped, or else a copy as a Uint8Array.
val to_js(const Blob& blob);
val to_js(const Blobs& blobs);
val to_js(const std::vector<std::string>& texts);

/// A Uint8Array over our memory. It is good until the next allocation.
val view_of(std::span<const std::byte> bytes);
std::vector<val> items_of(const val& array);
std::vector<std::string> texts_of(const val& array);

}  // namespace quern::web
