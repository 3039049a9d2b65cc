// Reading and writing files, for the native programs. Paths are UTF-8, and errors name them.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "engine/base/result.h"

namespace quern {

/// For a sound file or a project. It holds the longest sound as doubles, with room for tags.
inline constexpr std::uint64_t largest_file_bytes = std::uint64_t{1152} << 20;

/// Refuses a file of more than `most_bytes` without reading it. "-" is standard input.
Result<std::string> read_file(const std::string& path,
                              std::uint64_t most_bytes = largest_file_bytes);

/// The first MiB of a long regular file: enough to tell what it is before it fills the memory.
/// Nothing for a shorter file, or for any other path.
std::string read_file_start(const std::string& path);

/// False for a folder, a device or a pipe.
bool is_regular_file(const std::string& path);

/// Whether both paths exist and lead to one file, through links or not.
bool same_file(const std::string& a, const std::string& b);

/// A file that appears whole or not at all. The bytes go to a temporary file beside it, which
/// commit() renames and the destructor otherwise removes. A device or a pipe is written directly,
/// and "-" is standard output.
class OutputFile {
 public:
  static Result<std::unique_ptr<OutputFile>> create(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  Status write(std::string_view bytes);
  /// Fails at once where the disk has no room for this many bytes.
  [[nodiscard]] Status check_room(std::uint64_t bytes) const;
  /// Puts everything on the disk. commit() does this too: call it first where several files must
  /// appear together.
  Status flush();
  Status commit();

 private:
  OutputFile() = default;
  [[nodiscard]] Error failure() const;

  std::string path_;
  std::string target_;     ///< The path with symbolic links followed.
  std::string temporary_;  ///< Empty where the target is written directly.
  int descriptor_ = -1;
};

/// Writes a whole file through OutputFile.
Status write_file(const std::string& path, std::string_view bytes);

/// For a process that is about to end abruptly. It is safe in a signal handler.
void remove_unfinished_files();

/// Makes Ctrl-C, SIGTERM and SIGHUP remove every unfinished OutputFile before they end the process.
void remove_unfinished_files_on_signals();

}  // namespace quern
