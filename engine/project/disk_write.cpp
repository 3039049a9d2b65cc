#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "engine/project/disk.h"
#include "engine/project/paths.h"

namespace quern {
namespace {

/// The temporary files that exist, where a signal handler can read them.
std::array<std::atomic<const char*>, 64> unfinished;

void replace_unfinished(const char* from, const char* to) {
  for (auto& slot : unfinished) {
    if (const char* expected = from; slot.compare_exchange_strong(expected, to)) {
      return;
    }
  }
}

/// Such a path stands for a file that is already open, which renaming would leave behind.
bool names_descriptor(const std::string& path) {
  return path == "-" || path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
         path.starts_with("/proc/self/fd/");
}

/// So that a link stays a link, even one whose file does not exist yet.
std::string follow_links(std::string path) {
  constexpr int most_links = 40;
  std::array<char, PATH_MAX> buffer{};
  for (int i = 0; i < most_links && !names_descriptor(path); ++i) {
    const ssize_t length = readlink(path.c_str(), buffer.data(), buffer.size());
    if (length <= 0) {
      break;
    }
    path = (buffer[0] == '/' ? "" : folder_of(path)) +
           std::string(buffer.data(), static_cast<std::size_t>(length));
  }
  return path;
}

std::string temporary_beside(const std::string& path) {
  static std::atomic<unsigned> serial = 0;
  return folder_of(path) + ".quern-" + std::to_string(getpid()) + "-" + std::to_string(serial++) +
         ".part";
}

void end_by_signal(int number) {
  remove_unfinished_files();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

Result<std::unique_ptr<OutputFile>> OutputFile::create(const std::string& path) {
  std::unique_ptr<OutputFile> file(new OutputFile);
  file->path_ = path;
  file->target_ = follow_links(path);
  const char* target = file->target_.c_str();
  struct stat old {};
  const bool exists = stat(target, &old) == 0;
  const bool absent = !exists && errno == ENOENT && !path.empty();

  if (file->target_ == "-" || file->target_ == "/dev/stdout") {
    file->descriptor_ = dup(STDOUT_FILENO);
  } else if (names_descriptor(file->target_) || (exists && !S_ISREG(old.st_mode))) {
    file->descriptor_ = open(target, O_WRONLY | O_APPEND | O_CLOEXEC);
  } else if (absent || access(target, W_OK) == 0) {
    do {
      replace_unfinished(file->temporary_.c_str(), nullptr);
      file->temporary_ = temporary_beside(file->target_);
      replace_unfinished(nullptr, file->temporary_.c_str());
      file->descriptor_ =
          open(file->temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (file->descriptor_ < 0 && errno == EEXIST);
    if (exists && file->descriptor_ >= 0) {
      fchmod(file->descriptor_, old.st_mode & 0777);
    }
  }
  if (file->descriptor_ < 0) {
    return file->failure();
  }
  return file;
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
    replace_unfinished(temporary_.c_str(), nullptr);
  }
}

Error OutputFile::failure() const {
  const std::string cause = std::strerror(errno);
  return {(path_ == "-" ? "standard output" : path_) + ": cannot be written: " + cause};
}

Status OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      return failure();
    }
  }
  return {};
}

Status OutputFile::check_room(std::uint64_t bytes) const {
  struct statvfs disk {};
  // Some file systems report no size at all.
  if (temporary_.empty() || fstatvfs(descriptor_, &disk) != 0 || disk.f_blocks == 0) {
    return {};
  }
  // Some of the free blocks are kept for root.
  const std::uint64_t free_blocks = geteuid() == 0 ? disk.f_bfree : disk.f_bavail;
  const std::uint64_t free_bytes = free_blocks * disk.f_frsize;
  if (bytes > free_bytes) {
    return Error{path_ + ": cannot be written: it needs " + std::to_string((bytes >> 20) + 1) +
                 " MiB, and the disk has space for " + std::to_string(free_bytes >> 20) + " MiB"};
  }
  return {};
}

Status OutputFile::flush() {
  // A full disk may show only now. Some file systems cannot flush, and say EINVAL.
  const bool failed = !temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL;
  return failed ? failure() : Status{};
}

Status OutputFile::commit() {
  QUERN_TRY(flush());
  if (!temporary_.empty()) {
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) {
      return failure();
    }
    replace_unfinished(temporary_.c_str(), nullptr);
    temporary_.clear();
  }
  return {};
}

Status write_file(const std::string& path, std::string_view bytes) {
  const auto file = OutputFile::create(path);
  QUERN_TRY(file);
  QUERN_TRY((*file)->write(bytes));
  return (*file)->commit();
}

void remove_unfinished_files() {
  for (const auto& slot : unfinished) {
    if (const char* path = slot.load()) {
      unlink(path);
    }
  }
}

void remove_unfinished_files_on_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
    // One that is ignored, as under nohup, stays so.
    if (std::signal(number, end_by_signal) == SIG_IGN) {
      std::signal(number, SIG_IGN);
    }
  }
  // Passing a limit on file size then fails like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace quern
