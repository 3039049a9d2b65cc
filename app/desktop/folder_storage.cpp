#include "app/desktop/folder_storage.h"

#include <SDL.h>

#include <filesystem>

#include "engine/project/disk.h"

namespace quern {
namespace {

namespace fs = std::filesystem;

/// With no dots, a key cannot lead out of the folder, nor name a half-written temporary file.
bool is_key(const std::string& key) {
  return !key.empty() &&
         key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-/") == std::string::npos;
}

}  // namespace

FolderStorage::FolderStorage(DiskQueue& disk) : disk_(disk) {
  if (char* path = SDL_GetPrefPath("", "quern")) {
    root_ = path;
    SDL_free(path);
  }
}

Result<std::string> FolderStorage::path_of(const std::string& key) const {
  if (root_.empty()) {
    return Error{"there is no data folder that Quern may write to"};
  }
  if (!is_key(key)) {
    return Error{"nothing can be stored under this name"};
  }
  return root_ + key;
}

void FolderStorage::write(const std::string& key, Blob bytes, Callback<Status> done) {
  disk_.run(
      [path = path_of(key), bytes = std::move(bytes)]() -> Status {
        QUERN_TRY(path);
        std::error_code left_to_write_file;
        fs::create_directories(fs::path(*path).parent_path(), left_to_write_file);
        return write_file(*path, bytes.view());
      },
      std::move(done));
}

void FolderStorage::read(const std::string& key, Callback<Result<Blob>> done) {
  read_text(key, [done = std::move(done)](Result<std::string> bytes) {
    done(bytes ? Result<Blob>(Blob::of(*std::move(bytes))) : bytes.error());
  });
}

void FolderStorage::read_text(const std::string& key, Callback<Result<std::string>> done) {
  disk_.run([path = path_of(key)] { return path ? read_file(*path) : path; }, std::move(done));
}

void FolderStorage::list(const std::string& folder, Callback<std::vector<std::string>> done) {
  disk_.run(
      [path = path_of(folder), folder] {
        std::vector<std::string> keys;
        std::error_code error;
        for (fs::directory_iterator entry(path ? *path : "", error);
             !error && entry != fs::directory_iterator(); entry.increment(error)) {
          if (const std::string name = entry->path().filename(); is_key(name)) {
            keys.push_back(folder + "/" + name);
          }
        }
        return keys;
      },
      std::move(done));
}

void FolderStorage::remove(const std::string& key) {
  disk_.run(
      [path = path_of(key)] {
        std::error_code error;
        return path && fs::remove(*path, error);
      },
      [](bool) {});
}

}  // namespace quern
