#pragma once

#include <span>

#include "engine/grain/source.h"
#include "engine/patch/patch.h"
#include "engine/sequence/clock.h"
#include "engine/sequence/crossings.h"
#include "engine/sequence/image.h"
#include "engine/sequence/lcg_memory.h"

namespace quern {

/// What all the runs of a sequencer share.
struct Context {
  Clock clock;
  std::span<const image::Source> sources;
  std::span<const SourceView> sounds;
  LiveCrossings live;
  LcgMemory lcgs;

  [[nodiscard]] bool is(std::size_t source, SourceKind kind) const {
    return source < sources.size() && sources[source].kind == static_cast<std::uint64_t>(kind);
  }

  /// Null unless the source is a recording whose length is known. Its block may still be missing.
  [[nodiscard]] const SourceView* recording(std::size_t source) const {
    if (source >= sounds.size()) {
      return nullptr;
    }
    const SourceShape& shape = sounds[source].shape;
    const bool usable = shape.form == SourceForm::recording && shape.frames > 0 &&
                        shape.frames <= limits::samples_in_sound && shape.rate >= 1 &&
                        shape.rate <= 1e7;
    return usable ? &sounds[source] : nullptr;
  }
};

}  // namespace quern
