// From a patch's JSON to its sound, in one call.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "engine/patch/json.h"
#include "engine/player/offline.h"

namespace quern::test {

/// A mistake in the JSON ends the program with its message.
inline Piece piece_of(std::string_view json) {
  Result<Patch> patch = read_patch(json);
  if (!patch) {
    std::fprintf(stderr, "the test's patch is not valid: %s\n", patch.error().message.c_str());
    std::abort();
  }
  return {*std::move(patch)};
}

inline Audio render_json(std::string_view json, double seconds, const RenderOptions& options = {},
                         const Sources& sources = {}) {
  return render_audio(piece_of(json), sources, seconds, options);
}

}  // namespace quern::test
