// Reading what the user opens, and writing what they save. All of it may take long.
#pragma once

#include <string>
#include <vector>

#include "app/studio/platform.h"

namespace quern {

struct OpenedFiles {
  std::vector<NamedBlob> files;
  Warnings errors;
};

/// A patch file comes with the sounds that it names.
OpenedFiles read_user_files(const std::vector<std::string>& paths);

/// Whole or not at all. Returns the path.
Result<std::string> write_user_file(const std::string& path, const Blobs& pieces);

/// The user's Downloads folder, or failing that their home or the working folder.
std::string download_folder();
/// "take.wav" in the folder, or "take (2).wav" if that is taken, and so on.
std::string unused_path(const std::string& folder, const std::string& name);

}  // namespace quern
