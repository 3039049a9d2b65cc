#include "engine/project/factory_folder.h"

#include <unistd.h>

#include <array>
#include <climits>
#include <cstdlib>
#include <vector>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include "engine/project/disk.h"
#include "engine/project/paths.h"

namespace quern {
namespace {

/// Ends in a slash.
std::string program_folder() {
  std::array<char, PATH_MAX> program{"/proc/self/exe"};
#ifdef __APPLE__
  auto size = static_cast<std::uint32_t>(program.size());
  _NSGetExecutablePath(program.data(), &size);
#endif
  std::array<char, PATH_MAX> real{};
  return folder_of(realpath(program.data(), real.data()) != nullptr ? real.data() : "./");
}

std::vector<std::string> folders_to_search() {
  if (const char* chosen = std::getenv("QUERN_SOUNDS"); chosen != nullptr && *chosen != '\0') {
    return {chosen};
  }
  const std::string here = program_folder();
  return {here + "../share/quern/sounds", here + "../sounds", "/usr/local/share/quern/sounds",
          "/usr/share/quern/sounds"};
}

}  // namespace

Result<std::string> factory_sound_path(std::string_view name) {
  const std::vector<std::string> folders = folders_to_search();
  const std::string file = std::string(name) + ".flac";
  for (const std::string& folder : folders) {
    if (std::string path = folder + "/" + file; is_regular_file(path)) {
      return path;
    }
  }
  return Error{"the factory sound " + file + " is not in " + folders.front() +
               ": set QUERN_SOUNDS to the folder that holds it"};
}

}  // namespace quern
