#pragma once

#include <string>

namespace quern::test {

/// The path of a file in the checkout, such as "docs/parameters.md".
std::string source_path(const std::string& relative);
/// The path of a factory sound, such as "loop_tabla".
std::string factory_sound_path(const std::string& name);
/// A file's bytes. A file that cannot be read ends the program.
std::string file_bytes(const std::string& path);

}  // namespace quern::test
