#pragma once

#include <string>

#include "app/desktop/disk_queue.h"
#include "app/studio/platform.h"

namespace quern {

/// A file for each key, in the user's data folder.
class FolderStorage : public Storage {
 public:
  explicit FolderStorage(DiskQueue& disk);

  void write(const std::string& key, Blob bytes, Callback<Status> done) override;
  void read(const std::string& key, Callback<Result<Blob>> done) override;
  void read_text(const std::string& key, Callback<Result<std::string>> done) override;
  void list(const std::string& folder, Callback<std::vector<std::string>> done) override;
  void remove(const std::string& key) override;

 private:
  [[nodiscard]] Result<std::string> path_of(const std::string& key) const;

  DiskQueue& disk_;
  std::string root_;  ///< Ends in a separator. Empty where the user has no such folder.
};

}  // namespace quern
