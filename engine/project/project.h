// The .quern file: a zip of a patch and the user's sounds. It is packed and unpacked in memory, and
// the name of an entry is never used as a path.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/base/result.h"
#include "engine/patch/patch.h"

namespace quern {

struct ProjectSound {
  std::string hash;   ///< The `hash` of the sources that play it.
  std::string name;   ///< Their `name`.
  std::string bytes;  ///< The sound file, as it was given.
};

struct Project {
  Patch patch;
  std::vector<ProjectSound> sounds;
  std::string chart;         ///< The text in the score editor, if any.
  bool chart_plays = false;  ///< Otherwise the patch plays, and the chart is a draft.
};

/// Whether these bytes start as a zip does.
inline bool looks_like_project(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

bool has_sound(const std::vector<ProjectSound>& sounds, const std::string& hash);

/// Where a project keeps a user's sound, such as "sounds/0123456789abcdef/voice.wav".
std::string project_sound_path(const std::string& hash, const std::string& name);

/// Where the sound of a `file` source may be, the likeliest first, for a patch in `folder`.
std::vector<std::string> sound_places(const std::string& folder, const Source& source);

/// For a sound that does not have the hash that its source gives.
std::string changed_sound_warning(const std::string& path);

/// The same project always gives the same bytes.
Result<std::string> pack_project(const Project& project);

/// Every `file` source whose sound is in the zip comes back with that sound's hash. The others are
/// missing sounds, as in a link.
Result<Project> unpack_project(std::string_view bytes, Warnings& warnings);

}  // namespace quern
