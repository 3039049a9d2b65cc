// Paths as text. Nothing here touches the disk.
#pragma once

#include <string>
#include <string_view>

namespace quern {

/// Up to and with the last slash. Empty where there is none.
std::string folder_of(std::string_view path);
/// What follows the last slash or backslash.
std::string file_name_of(std::string_view path);
std::string with_forward_slashes(std::string path);
/// Whether a path with forward slashes starts at a root or a drive.
bool is_absolute(std::string_view path);
/// A relative path without "." and doubled slashes, and with each ".." taken out where it can be.
std::string normal_path(std::string_view path);
/// A user's text, with an underscore for each character that some system forbids in a file's name.
std::string portable_file_name(std::string name);

}  // namespace quern
