#include "app/desktop/user_files.h"

#include <cstdlib>
#include <filesystem>

#include "engine/base/text.h"
#include "engine/project/disk.h"
#include "engine/project/load.h"
#include "engine/project/paths.h"

namespace quern {

namespace fs = std::filesystem;

OpenedFiles read_user_files(const std::vector<std::string>& paths) {
  OpenedFiles opened;
  for (const std::string& path : paths) {
    Result<std::string> bytes = read_file(path);
    if (!bytes) {
      opened.errors.push_back(bytes.error().message);
      continue;
    }
    opened.files.push_back({fs::path(path).filename(), Blob::of(*std::move(bytes))});
    if (!lower_case(path).ends_with(".json")) {
      continue;
    }
    // The studio reports a broken patch or a missing sound when it opens the file itself.
    if (Result<LoadedPiece> loaded = Loader().open(path)) {
      for (ProjectSound& sound : loaded->sounds) {
        opened.files.push_back({file_name_of(sound.name), Blob::of(std::move(sound.bytes))});
      }
    }
  }
  return opened;
}

Result<std::string> write_user_file(const std::string& path, const Blobs& pieces) {
  const auto file = OutputFile::create(path);
  QUERN_TRY(file);
  for (const Blob& piece : pieces) {
    QUERN_TRY((*file)->write(piece.view()));
  }
  QUERN_TRY((*file)->commit());
  return path;
}

std::string download_folder() {
  std::error_code error;
  if (const char* home = std::getenv("HOME")) {
    for (const fs::path& folder : {fs::path(home) / "Downloads", fs::path(home)}) {
      if (fs::is_directory(folder, error)) {
        return folder;
      }
    }
  }
  return fs::current_path(error);
}

std::string unused_path(const std::string& folder, const std::string& name) {
  const fs::path file = fs::path(name).filename();
  fs::path path = folder / file;
  std::error_code error;
  for (int copy = 2; fs::exists(fs::symlink_status(path, error)); ++copy) {
    path.replace_filename(file.stem().string() + " (" + std::to_string(copy) + ")" +
                          file.extension().string());
  }
  return path;
}

}  // namespace quern
