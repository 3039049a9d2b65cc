// Edits that change a patch's structure. Whatever holds an index, in scenes and MIDI bindings too,
// goes on naming the same thing. Use them inside Document::try_edit.
#pragma once

#include <string>

#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

/// These three append.
Status add_stream(Patch& patch, Stream stream);
Status duplicate_stream(Patch& patch, int stream);
Status add_envelope(Patch& patch, Envelope envelope);
Status remove_stream(Patch& patch, int stream);
Status move_stream(Patch& patch, int from, int to);

/// Gives the source's index. One that the patch already has is not added again.
Result<int> add_source(Patch& patch, const Source& source);
/// What used it takes its neighbour. The last one cannot go.
Status remove_source(Patch& patch, int source);
Status remove_envelope(Patch& patch, int envelope);

/// Keeps the streams as they are now in a scene. An index one past the last makes a new scene.
Status store_scene(Patch& patch, int scene);
Status recall_scene(Patch& patch, int scene);
Status rename_scene(Patch& patch, int scene, std::string name);
Status remove_scene(Patch& patch, int scene);

/// A patch that plays a cloud of grains through one source.
Patch granulate(const Source& source, double seconds);

}  // namespace quern
